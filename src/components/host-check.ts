// Written into every page as a plain script, since it must run where nothing else loads. It says why the page is not
// interactive. Where even this cannot run, the notice that it removes stays.

const header = document.getElementById("observablehq-header");
const { classList } = document.documentElement;
let violated = "";

function giveUp(cause: string, link?: string): void {
  if (classList.contains("no-database")) return;
  classList.add("no-database");
  for (const frame of document.querySelectorAll("[aria-busy]")) frame.setAttribute("aria-busy", "false");
  const reason = violated ? `the host’s Content-Security-Policy (${violated}) forbids what DuckDB needs` : cause;
  const message = document.createElement("p");
  message.className = "failure";
  message.setAttribute("role", "alert");
  message.append(`The figures show their first views, and the controls do not work, because ${reason}. `);
  if (link) message.append(Object.assign(document.createElement("a"), { href: link, textContent: "Open it there." }));
  header?.append(message);
}

async function checkScripts(): Promise<void> {
  if (location.protocol === "file:") {
    return giveUp("the page was opened as a file. Serve its folder with any web server, or use selenet preview");
  }
  const script = document.querySelector("link[rel=modulepreload]")?.getAttribute("href") ?? "";
  const response = await fetch(script);
  const type = response.headers.get("Content-Type") ?? "no type";
  if (response.ok && /(java|ecma)script/i.test(type)) return;
  // Some hosts answer every unknown address with a page of their own.
  if (response.ok && !type.includes("html")) {
    return giveUp(`the host sends scripts as ${type}, and browsers run them only as text/javascript`);
  }
  const folder = `${location.pathname}/`;
  const inFolder = /(\/|\.html)$/.test(location.pathname) ? undefined : await fetch(folder + script);
  if (inFolder?.ok && !inFolder.headers.get("Content-Type")?.includes("html")) {
    const link = location.origin + folder + location.search + location.hash;
    return giveUp(`the address lacks its final slash: the report is at ${folder}`, link);
  }
  const answer = response.ok ? "with a page" : response.status;
  giveUp(`the host does not serve the folders whose names begin with _ (it answered ${answer} for ${script})`);
}

document.getElementById("scripts-blocked")?.remove();
document.documentElement.lang = "en";
classList.toggle("chosen", location.search.length > 1);

addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI, disposition }) => {
  const ours = blockedURI.startsWith(location.origin);
  if (disposition !== "enforce" || !/^(script|worker|child|connect)/.test(effectiveDirective)) return;
  if (ours || /^(blob|wasm-eval|eval)/.test(blockedURI)) violated = effectiveDirective;
  if (ours) giveUp("");
});
// A policy's own event may come a moment after the error that it caused.
addEventListener("selenet-failure", (event) => setTimeout(() => giveUp((event as CustomEvent<string>).detail), 50));
// The engine is most of what the controls wait for. Its download starts once the text has come, before any module runs.
document.addEventListener(
  "readystatechange",
  () => {
    const up = document.querySelector("meta[name=selenet-files]")?.getAttribute("content");
    if (location.protocol === "file:" || !document.querySelector("figure[data-label]")) return;
    const response = fetch(`${up}_lib/duckdb-eh.wasm.gz`);
    response.catch(() => undefined);
    Object.assign(window, { selenetEngine: response });
  },
  { once: true },
);
addEventListener("DOMContentLoaded", () => {
  if (classList.contains("no-database")) return;
  for (const frame of document.querySelectorAll("figure[data-label]:not([aria-busy])")) {
    frame.setAttribute("aria-busy", "true");
  }
});
checkScripts().catch(({ message }: Error) => giveUp(`its scripts could not be fetched (${message})`));

export {};
