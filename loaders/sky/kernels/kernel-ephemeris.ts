import { RAD_PER_DEG, SECONDS_PER_DAY } from "../../maths/units.js";
import { angleBetweenRad, subtract } from "../../maths/vector.js";
import { instantOfMjd } from "../../time/instant.js";
import type { Ephemeris } from "../ephemeris.js";
import { describeSpans, kernelSeconds, lastCovering, secondsAtMidnight, type Span, spansWhere } from "./coverage.js";
import { type KernelFile, kernelError } from "./daf.js";
import { type AnglesArcsec, LUNAR_FRAMES, meanEarthRotation } from "./frames.js";
import { readPck } from "./pck.js";
import { NAIF_ID, readSpk } from "./spk.js";

/** Librations never carry the Earth more than about 11° from the Moon's x axis. */
const MAX_LIBRATION_RAD = 15 * RAD_PER_DEG;

function baseName({ name }: KernelFile): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

/** A PCK does not say which body it is for, so see whether this one faces the Earth. */
function facesEarth(ephemeris: Ephemeris, { startS, endS }: Span): boolean {
  return [0.3, 0.5, 0.7].every((fraction) => {
    const seconds = startS + fraction * (endS - startS);
    const tdb = instantOfMjd((seconds - secondsAtMidnight(0)) / SECONDS_PER_DAY, "TDB");
    const [earth, moon] = [ephemeris.barycentricState("earth", tdb), ephemeris.barycentricState("moon", tdb)];
    const toEarth = subtract(earth.positionKm, moon.positionKm);
    return angleBetweenRad(ephemeris.principalFromIcrs(tdb)[0], toEarth) < MAX_LIBRATION_RAD;
  });
}

/** Positions from `spk` and librations from `pck`. `paToMeArcsec` replaces the angles that belong to the latter's frame. */
export function kernelEphemeris(spk: KernelFile, pck: KernelFile, paToMeArcsec: AnglesArcsec | null = null): Ephemeris {
  const positions = readSpk(spk);
  const librations = readPck(pck);

  const frame = LUNAR_FRAMES.get(librations.frameId);
  const angles = paToMeArcsec ?? frame?.paToMeArcsec;
  if (!angles) {
    const known = [...LUNAR_FRAMES.values()].map(({ name }) => name).join(", ");
    throw kernelError(
      pck,
      `frame ${librations.frameId} is not a lunar frame that selenet knows (${known}). Give the three angles from its ` +
        "principal axes to the mean-Earth frame as ephemeris.pa_to_me_arcsec in campaign.yaml.",
    );
  }

  const spans = spansWhere([...positions.spans, ...librations.spans], (seconds) =>
    [positions, librations].every((kernel) => lastCovering(kernel.spans, seconds)),
  );
  if (!spans.length) {
    const other = `${pck.name} covers ${describeSpans(librations.spans)}`;
    throw kernelError(spk, `the kernels share no date: this one covers ${describeSpans(positions.spans)}, ${other}.`);
  }

  const [positionsName, librationsName] = [positions.name ?? baseName(spk), frame?.name ?? baseName(pck)];
  const ephemeris: Ephemeris = {
    name: positionsName === librationsName ? positionsName : `${positionsName} with ${librationsName} librations`,
    covers: (tdb) => lastCovering(spans, kernelSeconds(tdb)) !== undefined,
    coverage: describeSpans(spans),
    barycentricState: (body, tdb) => positions.barycentricState(NAIF_ID[body], tdb),
    principalFromIcrs: librations.principalFromIcrs,
    meanEarthFromPrincipal: meanEarthRotation(angles),
  };
  if (!frame && !facesEarth(ephemeris, spans[0])) {
    throw kernelError(pck, `frame ${librations.frameId} is not the Moon's: its x axis does not point to the Earth.`);
  }
  return ephemeris;
}
