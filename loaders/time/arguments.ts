import { inputError } from "../problems.js";
import { CLOCK_SCALES, type ClockScale, type Instant } from "./instant.js";

/** For the library's callers, whom types do not stop from passing a wrong unit, or from writing plain JavaScript. */
export function refuseArgument(name: string, value: unknown, expected: string): never {
  const found =
    typeof value === "string"
      ? JSON.stringify(value.slice(0, 60))
      : typeof value === "object" && value
        ? "another kind of object"
        : String(value);
  throw inputError("argument", `${name} is ${found}; expected ${expected}`);
}

/** Throws unless each field is a finite number within its limits. */
export function checkNumbers<Value extends object>(
  name: string,
  value: Value,
  limits: { [Field in keyof Value]?: readonly [least: number, most: number] },
): void {
  for (const [field, [least, most]] of Object.entries(limits) as [keyof Value & string, [number, number]][]) {
    const number = value?.[field];
    if (typeof number === "number" && Number.isFinite(number) && number >= least && number <= most) continue;
    refuseArgument(
      `${name}.${field}`,
      number,
      Number.isFinite(least) ? `a number from ${least} to ${most}` : "a number",
    );
  }
}

export const ANY_NUMBER = [-Infinity, Infinity] as const;

export function checkPlace(name: string, place: { longitudeDeg: number; latitudeDeg: number }): void {
  checkNumbers(name, place, { longitudeDeg: [-360, 360], latitudeDeg: [-90, 90] });
}

export function checkClock(name: string, clock: Instant<ClockScale>): void {
  if (typeof clock?.scale !== "string") refuseArgument(name, clock, "an Instant, as parseTime gives");
  if (!CLOCK_SCALES.includes(clock.scale)) refuseArgument(`${name}.scale`, clock.scale, CLOCK_SCALES.join(", "));
  if (!Number.isInteger(clock.mjd) || Math.abs(clock.mjd) > 1e6) {
    refuseArgument(`${name}.mjd`, clock.mjd, "a whole Modified Julian Day, with the time of day in seconds");
  }
  checkNumbers(name, clock, { seconds: ANY_NUMBER });
}
