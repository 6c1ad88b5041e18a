import { InputError } from "../../loaders/problems.js";
import { reduce } from "../../loaders/reduce.js";
import type { RowOf } from "../../loaders/schema/declare.js";
import type { SUSPECTS } from "../../loaders/schema/suspects.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { KINDS, type SimulationOptions } from "../../loaders/simulate/options.js";
import { simulate, type World } from "../../loaders/simulate/simulate.js";
import type { TrueShared } from "../../loaders/simulate/truth.js";
import { attempt } from "../../loaders/suspects/study.js";

export interface Verdict {
  seed: number;
  rows: RowOf<typeof SUSPECTS>[];
  /** The warnings and errors that allege a shared mistake, a copy or an exchange. */
  alarms: string[];
  truth: TrueShared;
}

const ALARMS = ["longitude-or-time", "suspect", "copies", "identity"];

/** Simulates and reduces a campaign for each seed from 1, taking the kinds in turn unless the options name one. */
export function trySuspects(world: World, campaigns: number, options: Partial<SimulationOptions>): Verdict[] {
  return Array.from({ length: campaigns }, (_, i) => {
    const seed = i + 1;
    const { campaign, truth } = simulate(world, { kind: KINDS[i % KINDS.length], ...options, seed });
    const result = attempt(() => reduce(campaign, world.almanac));
    const alarms = result.problems.filter(({ topic }) => ALARMS.includes(topic)).map(({ message }) => message);
    return {
      seed,
      rows: result instanceof InputError ? [] : rowsOf(result.tables.suspects),
      alarms,
      truth: truth.shared,
    };
  });
}
