/** Whether a name stays inside its folder on every system: relative, with forward slashes, and no drive or `..`. */
export function isInsideName(name: string): boolean {
  return name.split("/").every((part) => !/^[. ]*$/.test(part) && !/[\\:\p{Cc}]/u.test(part));
}
