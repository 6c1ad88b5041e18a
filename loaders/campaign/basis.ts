// What a catalogue rests on, in words. The terminal, the report and every export take their statement from here.
import { type Method, methodsOf } from "./measured-by.js";
import type { Campaign } from "./types.js";
import { all } from "../wording.js";

export const GAZETTEER_NAME = "the IAU gazetteer";
export const SHIPPED_TERRAIN_NAME = "LROC WAC GLD100";

export interface Basis {
  methods: readonly Method[];
  /** Whether stars tie any exposure to the sky. */
  tied: boolean;
  /** What control takes of the list's heights; null without control. */
  control: "listed" | "broad" | null;
  /** The names of the crater lists and of the terrain models. */
  craters: readonly string[];
  terrain: readonly string[];
}

export function basisOf(campaign: Campaign, tied: boolean): Basis {
  const { control, measuredWith } = campaign.settings;
  return {
    methods: methodsOf(campaign),
    tied,
    control: control && (control.heights ?? "listed"),
    craters: measuredWith?.craters.length ? measuredWith.craters : campaign.craterList ? [campaign.craterList] : [],
    terrain: measuredWith?.terrain ?? [],
  };
}

/** Coordinates count from the centre of mass only where the stars alone place the network. */
export const isFromCentreOfMass = ({ tied, control }: Pick<Basis, "tied" | "control">): boolean => tied && !control;

const named = (what: string, names: readonly string[]): string => (names.length > 0 ? `${what} (${all(names)})` : what);

function howMeasured({ methods, terrain }: Basis, list: string): string[] {
  const model = named("the terrain model", terrain);
  const words: Record<Method, string> = {
    terrain:
      `were measured by matching the pictures with ${model} round their places in ${list}. Each such point takes its ` +
      "place on the ground from that list, errors included, and the relief within its patch from that model: what is " +
      "measured is where that model's ground lies.",
    rim:
      "were located on the pictures by their own rims, and the point measured is the centre of the rim's crest. For that, " +
      `${list} only names each crater and starts the search, and ${model} only serves to recognise the picture.`,
    table: `come from the campaign's own tables of measurements, and are named by ${list}.`,
  };
  if (methods.length === 1) return [`The craters ${words[methods[0]]}`];
  return methods.map((method, at) => `${at === 0 ? "Some craters" : "Others"} ${words[method]}`);
}

function howHeld({ methods, tied, control }: Basis): string {
  const has = (method: Method): boolean => methods.includes(method);
  // The list of a measured campaign has its radii from the terrain.
  const heights = methods.length === 1 && has("table") ? "the list's" : "that model's";
  if (control) {
    const held =
      control === "broad"
        ? `control holds the craters to their listed places, and the heights to ${heights} broad shape`
        : `control holds the craters to their listed places and to ${heights} heights there`;
    const origin = tied
      ? `Stars tie the exposures to the sky, but ${held}, so the coordinates share the list's origin, scale, orientation and errors.`
      : `No stars tie the exposures to the sky: ${held}. That gives the coordinates their origin, scale and orientation, and passes on the list's errors.`;
    // A matched patch moves with its listed place, so only other measurements can be displaced from a wrong one.
    return methods.every((method) => method === "terrain")
      ? origin
      : `${origin} A height is found largely from how far the crater appears from its listed place, so it is right only if that place is.`;
  }
  if (!tied) return "Neither stars nor control hold the exposures, so they give no coordinates.";
  const absolute = "Stars tie the exposures to the sky, so the coordinates count from the ephemeris's centre of mass";
  if (has("terrain"))
    return `${absolute}; the matched points check that model's placing, and are no new catalogue of craters.`;
  return `${absolute}. The list's places are only starting values, and the result is independent of earlier catalogues of craters.`;
}

/** A few whole sentences, true of any campaign with this basis. */
export function basisStatement(basis: Basis): string {
  return [...howMeasured(basis, named("the crater list", basis.craters)), howHeld(basis)].join(" ");
}
