// Whether a published figure may be the fresh one, drawn on another machine.
import { csvParseRows } from "d3-dsv";
import { real, single } from "../schema/declare.js";
import { toleranceOf } from "./tolerance.js";

const NUMBER = /(-?\d+(?:\.\d+)?)/;
const EMBEDDED = /data:image\/jpeg;base64,([\w+/=]*)/g;
/** Of 255. Two builds of the JPEG library may differ by this much in any pixel. */
const GREY_LEVELS = 8;

const decimalsOf = (number: string): number => number.split(".")[1]?.length ?? 0;

/** The same markup and words, and the same numbers but for a rounding in the last decimal. */
export function sameMarkup(published: string, fresh: string): boolean {
  const [parts, others] = [published, fresh].map((text) => text.split(NUMBER));
  const sameNumber = (a: string, b: string): boolean => {
    const decimals = Math.max(decimalsOf(a), decimalsOf(b));
    return Math.abs(Number(a) - Number(b)) < (decimals ? 1.5 * 10 ** -decimals : 0.5);
  };
  return (
    parts.length === others.length &&
    parts.every((part, index) => part === others[index] || (index % 2 === 1 && sameNumber(part, others[index])))
  );
}

export async function samePicture(published: Uint8Array, fresh: Uint8Array): Promise<boolean> {
  if (Buffer.compare(published, fresh) === 0) return true;
  const { default: sharp } = await import("sharp");
  const decoded = [published, fresh].map((bytes) => sharp(bytes).greyscale().raw().toBuffer());
  return Promise.all(decoded).then(
    ([a, b]) => a.length === b.length && a.every((value, index) => Math.abs(value - b[index]) <= GREY_LEVELS),
    () => false,
  );
}

async function sameSvg(published: string, fresh: string): Promise<boolean> {
  if (!sameMarkup(published.replace(EMBEDDED, "picture"), fresh.replace(EMBEDDED, "picture"))) return false;
  const [pictures, others] = [published, fresh].map((text) =>
    Array.from(text.matchAll(EMBEDDED), ([, data]) => Buffer.from(data, "base64")),
  );
  const alike = await Promise.all(
    others.map((other, index) => index in pictures && samePicture(pictures[index], other)),
  );
  return !alike.includes(false);
}

/** A figure's rows keep the tables' tolerances, by the unit that ends each column's name. */
function sameRows(published: string, fresh: string): boolean {
  const [rows, others] = [published, fresh].map((text) => csvParseRows(text));
  const sameCell = (a: string, b: string, name: string): boolean => {
    const unit = /_(km|m|deg)$/.exec(name)?.[1];
    const limit = toleranceOf(name, unit ? real(unit, "") : single("", ""), Number(b));
    return a === b || (/[.e]/.test(a + b) && a !== "" && b !== "" && Math.abs(Number(a) - Number(b)) <= limit);
  };
  return (
    rows.length === others.length &&
    rows.every(
      (row, line) =>
        row.length === others[line].length && row.every((cell, i) => sameCell(cell, others[line][i], others[0][i])),
    )
  );
}

export async function sameFigureFile(name: string, published: Uint8Array, fresh: Uint8Array): Promise<boolean> {
  if (Buffer.compare(published, fresh) === 0) return true;
  if (name.endsWith(".jpg")) return samePicture(published, fresh);
  const [was, is] = [published, fresh].map((bytes) => new TextDecoder().decode(bytes));
  return name.endsWith(".svg") ? sameSvg(was, is) : name.endsWith(".csv") && sameRows(was, is);
}
