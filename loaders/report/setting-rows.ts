// The manifest's settings as a reader should see them: without the stand-ins that the reduction computes with.
type Tree = Record<string, unknown>;

function instrumentOf({ pixel_is_nominal: isNominal, ...instrument }: Tree): Tree {
  return {
    ...instrument,
    focal_length_mm: instrument.focal_length_mm || (isNominal ? "not used, with no pixel size" : "not given"),
    pixel_mm: isNominal
      ? `not given; lengths in millimetres are for a nominal pixel of ${instrument.pixel_mm}`
      : (instrument.pixel_mm ?? "not given"),
    distortion: instrument.distortion ?? "none",
  };
}

const mapped = (tree: Tree, change: (item: Tree) => Tree): Tree =>
  Object.fromEntries(Object.entries(tree).map(([name, item]) => [name, change(item as Tree)]));

function leavesOf(value: unknown, name: string): [string, string][] {
  // With no file of the campaign's own, the shipped one is read.
  if (value === null)
    return [
      [
        name,
        name.endsWith("_path")
          ? "the shipped file"
          : name.endsWith("pa_to_me_arcsec")
            ? "those of the kernel’s frame"
            : "none",
      ],
    ];
  if (typeof value !== "object") return value === undefined ? [] : [[name, String(value)]];
  const entries = Object.entries(value);
  if (entries.length === 0) return [[name, "none"]];
  return entries.flatMap(([key, item]) => leavesOf(item, name ? `${name}.${key}` : key));
}

/** Each setting's dotted name and its value. */
export function settingRows(settings: Tree): [name: string, value: string][] {
  const { site, sites, instrument, instruments, sigma } = settings as Record<string, Tree>;
  // Where there are several, the single one only repeats the first; and a sigma in pixels outranks that in millimetres.
  const shown = {
    ...settings,
    site: sites ? undefined : site,
    instrument: instruments ? undefined : instrumentOf(instrument),
    instruments: instruments && mapped(instruments, instrumentOf),
    sigma: Object.fromEntries(
      Object.entries(sigma).filter(([key]) => !(key.endsWith("_mm") && `${key.slice(0, -3)}_px` in sigma)),
    ),
  };
  return leavesOf(shown, "");
}
