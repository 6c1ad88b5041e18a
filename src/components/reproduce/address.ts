import { workshop } from "../kit/workshop.js";

/** Puts the site's own address into the printed commands. While the site is built it has none. */
export function fillAddress(): void {
  if (workshop) return;
  // Between double quotes, a shell still acts on these.
  const address = new URL(".", location.href).href
    .slice(0, -1)
    .replace(/[$!]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  for (const blank of document.querySelectorAll("var.address")) blank.replaceWith(address);
  document.querySelector("#address-hint")?.remove();
}
