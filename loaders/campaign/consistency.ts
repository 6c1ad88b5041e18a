import type { Source } from "../problems.js";
import type { ExposureLog, LoggedExposure } from "./exposures.js";
import type { FlashLog } from "./flashes.js";
import type { Measurements, PlateRows } from "./plates.js";
import type { Reading } from "./reading.js";
import { quoted, some } from "../wording.js";

function firstOfMoon(plate: PlateRows): Source | undefined {
  return plate.firstCrater ?? plate.limb[0]?.source;
}

/** What an exposure's kind forbids on its plates. Having too little on them is no fault of the input. */
function faultsOf(exposure: LoggedExposure, star: PlateRows, lunar: PlateRows): [Source | undefined, string][] {
  const onStarPlate = star.star[0]?.source ?? star.mark[0]?.source ?? firstOfMoon(star);
  const flashed = (plate: PlateRows): Source | undefined => plate.mark.find(({ flash }) => flash !== null)?.source;
  if (exposure.kind === "photograph") {
    return [
      [onStarPlate, "is a photograph, whose craters and limb go in lunar-plates; with stars, its kind is moon"],
      [(lunar.star[0] ?? lunar.mark[0])?.source, "is a photograph, which has only craters and limb points"],
    ];
  }
  if (exposure.kind === "calibration") {
    return [
      [firstOfMoon(star) ?? firstOfMoon(lunar), "is a calibration, which has only stars and marks"],
      [flashed(star) ?? flashed(lunar), "is a calibration, whose marks belong to no flash; leave flash empty"],
    ];
  }
  const untied = firstOfMoon(lunar) && !firstOfMoon(star) && exposure.calibration === null;
  const advice = lunar.mark.length
    ? "name the calibration exposure that ties its two plates"
    : "if one frame holds Moon and stars, put all its rows in star-plates; if it has no stars, its kind is photograph";
  return [
    [
      firstOfMoon(star) && firstOfMoon(lunar),
      "has craters or limb points on both of its plates; they must all be on one",
    ],
    [untied ? exposure.source : undefined, `has the Moon on a lunar plate, but no calibration: ${advice}`],
    [lunar.star[0]?.source, "has a star on its lunar plate, as only a calibration may; stars go in star-plates"],
    [flashed(star), "has a flash for a mark on its star plate, where marks are measured once; leave flash empty"],
    [lunar.mark.find(({ flash }) => flash === null)?.source, "has a mark with no flash on its lunar plate"],
  ];
}

export function checkPlates(log: ExposureLog, star: Measurements, lunar: Measurements, reading: Reading): void {
  log.exposures.forEach((exposure, at) => {
    if (exposure.kind === null) return;
    for (const [source, fault] of faultsOf(exposure, star.plates[at], lunar.plates[at])) {
      if (source) reading.error("plates", `exposure ${quoted(exposure.id)} ${fault}`, source);
    }
  });
}

/** Every flash that printed marks needs its time. */
export function checkFlashes(
  log: ExposureLog,
  lunar: Measurements,
  { file, flashes }: FlashLog,
  reading: Reading,
): void {
  log.exposures.forEach(({ id, kind }, at) => {
    const reported = new Set<string>();
    for (const { flash, source } of kind === "moon" ? lunar.plates[at].mark : []) {
      if (flash === null || flashes[at].has(flash) || reported.has(flash)) continue;
      reported.add(flash);
      reading.error("unknown-id", `flash ${quoted(flash)} of exposure ${quoted(id)} has no time in ${file}`, source);
    }
  });
}

/** A mark that its calibration lacks ties nothing, and is more often mistyped than unmeasured. */
export function checkMarks(log: ExposureLog, { plates }: Measurements, reading: Reading): void {
  const markIds = plates.map(({ mark }) => new Set(mark.map(({ id }) => id)));
  const strangers = new Map<string, { source: Source; exposures: Set<string> }>();
  log.exposures.forEach(({ id, calibration }, at) => {
    const known = calibration === null ? undefined : markIds[log.index.find(calibration)];
    for (const mark of known?.size ? plates[at].mark : []) {
      if (known?.has(mark.id)) continue;
      const what = `mark ${quoted(mark.id)} is not on this plate of calibration ${quoted(calibration ?? "")}`;
      const entry = strangers.get(what) ?? { source: mark.source, exposures: new Set() };
      strangers.set(what, entry);
      entry.exposures.add(id);
    }
  });
  for (const [what, { source, exposures }] of strangers) {
    reading.warn("unknown-mark", `${what}, so it cannot tie ${some([...exposures])}`, source);
  }
}
