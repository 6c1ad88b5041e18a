import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../loaders/problems.js";

export const SEEDED = { seed: 1970, numRuns: 1000 };
export const from = (alphabet: string[]) =>
  fc.array(fc.constantFrom(...alphabet), { maxLength: 14 }).map((parts) => parts.join(""));

/** The value, or null after a clear error. */
export function outcome<Value>(parse: () => Value): Value | null {
  try {
    return parse();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return null;
  }
}
