// Brings one frame's observation equations to an estimate. The projection is that of loaders/sky/crater-projector.ts,
// for two measurements at a time.
import { Field, Projector } from "../../loaders/maths/dense/layout";
import { add, at, both, field, high, increase, integer, low, mad, mul, pair, put, sub, twice, zero } from "./memory";

function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** Three of the frame's constants, `step` apart, times a vector. */
function dot(constants: i32, first: i32, step: i32, x: v128, y: v128, z: v128): v128 {
  return mad(
    twice(constants, first + 2 * step),
    z,
    mad(twice(constants, first + step), y, mul(twice(constants, first), x)),
  );
}

function lengthOf(x: v128, y: v128, z: v128): v128 {
  return f64x2.sqrt(mad(z, z, mad(y, y, mul(x, x))));
}

function refractionTangent(constants: i32, tanTrue: v128): v128 {
  const a = twice(constants, Projector.RefractionA);
  const b = twice(constants, Projector.RefractionB);
  const one = both(1);
  let bend = zero();
  for (let round = 0; round < 6; round++) {
    const tan = div(sub(tanTrue, bend), mad(tanTrue, bend, one));
    const cubic = mul(mul(b, tan), tan);
    const angle = mul(add(a, cubic), tan);
    const missing = sub(mad(mul(mul(angle, angle), angle), both(1.0 / 3.0), angle), bend);
    const step = div(missing, mad(mad(both(3), cubic, a), mad(tan, tan, one), one));
    bend = add(bend, step);
    if (i64x2.all_true(f64x2.lt(f64x2.abs(step), both(1e-9)))) break;
  }
  return bend;
}

/** One row of partials. Only a move across the line of sight shows. */
function writePartials(constants: i32, row: i32, m: i32, n: i32, x: v128, y: v128, z: v128, perKm: v128): void {
  const slope = Projector.Slope + row;
  const lengthwise = dot(constants, slope, 1, x, y, z);
  const gx = mul(sub(twice(constants, slope), mul(lengthwise, x)), perKm);
  const gy = mul(sub(twice(constants, slope + 1), mul(lengthwise, y)), perKm);
  const gz = mul(sub(twice(constants, slope + 2), mul(lengthwise, z)), perKm);
  const partials = field(Field.Partials) + 4 * row;
  for (let i = 0; i < 3; i++) {
    const partial = mul(dot(constants, Projector.Turn + i, 3, gx, gy, gz), twice(constants, Projector.ArcsecPerRad));
    store<f32>(partials + 24 * m + 4 * i, f32(low(partial)));
    store<f32>(partials + 24 * n + 4 * i, f32(high(partial)));
  }
}

function writePlace(constants: i32, m: i32, x: f64, y: f64): void {
  const arcsecPerRad = at(constants, Projector.ArcsecPerRad);
  put(field(Field.MisfitX), m, at(field(Field.ObservedX), m) - x * arcsecPerRad);
  put(field(Field.MisfitY), m, at(field(Field.ObservedY), m) - y * arcsecPerRad);
  put(field(Field.ComputedU), m, (x - at(constants, Projector.MoonX)) * at(constants, Projector.PerRadius));
  put(field(Field.ComputedV), m, (y - at(constants, Projector.MoonY)) * at(constants, Projector.PerRadius));
}

function projectTwo(constants: i32, m: i32, n: i32): void {
  const first = field(Field.PlacesKm) + 24 * integer(field(Field.CraterOf), m);
  const second = field(Field.PlacesKm) + 24 * integer(field(Field.CraterOf), n);
  const px = pair(at(first, 0), at(second, 0));
  const py = pair(at(first, 1), at(second, 1));
  const pz = pair(at(first, 2), at(second, 2));
  const one = both(1);
  let x = add(twice(constants, Projector.CentreKm), dot(constants, Projector.Turn, 1, px, py, pz));
  let y = add(twice(constants, Projector.CentreKm + 1), dot(constants, Projector.Turn + 3, 1, px, py, pz));
  let z = add(twice(constants, Projector.CentreKm + 2), dot(constants, Projector.Turn + 6, 1, px, py, pz));

  // The point's own light time.
  const earlierS = div(
    sub(lengthOf(x, y, z), twice(constants, Projector.DistanceKm)),
    twice(constants, Projector.ClosingKmS),
  );
  x = sub(x, mul(twice(constants, Projector.MoonKmS), earlierS));
  y = sub(y, mul(twice(constants, Projector.MoonKmS + 1), earlierS));
  z = sub(z, mul(twice(constants, Projector.MoonKmS + 2), earlierS));
  const perKm = div(one, lengthOf(x, y, z));

  // Aberration.
  const inverseLorentz = twice(constants, Projector.InverseLorentz);
  const along = mul(dot(constants, Projector.ObserverC, 1, x, y, z), perKm);
  const ofDirection = div(mul(inverseLorentz, perKm), add(one, along));
  const ofVelocity = div(add(one, div(along, add(one, inverseLorentz))), add(one, along));
  x = mad(twice(constants, Projector.ObserverC), ofVelocity, mul(x, ofDirection));
  y = mad(twice(constants, Projector.ObserverC + 1), ofVelocity, mul(y, ofDirection));
  z = mad(twice(constants, Projector.ObserverC + 2), ofVelocity, mul(z, ofDirection));

  // Refraction, then the projection.
  const cosZ = dot(constants, Projector.Zenith, 1, x, y, z);
  const sinZ = f64x2.sqrt(f64x2.pmax(sub(one, mul(cosZ, cosZ)), both(1e-20)));
  const lift = div(refractionTangent(constants, div(sinZ, cosZ)), sinZ);
  const keep = sub(one, mul(lift, cosZ));
  const perAlong = div(one, mad(twice(constants, Projector.Zenith + 2), lift, mul(z, keep)));
  const standardX = mul(mad(twice(constants, Projector.Zenith), lift, mul(x, keep)), perAlong);
  const standardY = mul(mad(twice(constants, Projector.Zenith + 1), lift, mul(y, keep)), perAlong);
  writePlace(constants, m, low(standardX), low(standardY));
  writePlace(constants, n, high(standardX), high(standardY));
  writePartials(constants, 0, m, n, x, y, z, perKm);
  writePartials(constants, 3, m, n, x, y, z, perKm);
}

function moveAlong(partials: i32, moveKm: i32): f64 {
  return (
    load<f32>(partials) * at(moveKm, 0) +
    load<f32>(partials, 4) * at(moveKm, 1) +
    load<f32>(partials, 8) * at(moveKm, 2)
  );
}

/** Projects the craters that are marked as far, and lets the others follow their partials. */
export function moveFrame(frame: i32): void {
  const constants = field(Field.Projectors) + 8 * Projector.Count * frame;
  const perRadius = at(constants, Projector.PerRadius) / at(constants, Projector.ArcsecPerRad);
  const end = integer(field(Field.FrameStart), frame + 1);
  let waiting = -1;
  for (let m = integer(field(Field.FrameStart), frame); m < end; m++) {
    const crater = integer(field(Field.CraterOf), m);
    if (load<u8>(field(Field.Far) + crater) !== 0) {
      if (waiting >= 0) projectTwo(constants, waiting, m);
      waiting = waiting >= 0 ? -1 : m;
      continue;
    }
    const x = moveAlong(field(Field.Partials) + 24 * m, field(Field.MovesKm) + 24 * crater);
    const y = moveAlong(field(Field.Partials) + 24 * m + 12, field(Field.MovesKm) + 24 * crater);
    increase(field(Field.MisfitX), m, -x);
    increase(field(Field.MisfitY), m, -y);
    increase(field(Field.ComputedU), m, x * perRadius);
    increase(field(Field.ComputedV), m, y * perRadius);
  }
  if (waiting >= 0) projectTwo(constants, waiting, waiting);
}

/** The residuals, after the six corrections that the sums hold. */
export function correctFrame(frame: i32): void {
  const q = field(Field.Sums);
  const constant = pair(at(q, 0), at(q, 3));
  const byU = pair(at(q, 1), at(q, 4));
  const byV = pair(at(q, 2), at(q, 5));
  const end = integer(field(Field.FrameStart), frame + 1);
  for (let m = integer(field(Field.FrameStart), frame); m < end; m++) {
    const misfit = sub(pair(at(field(Field.MisfitX), m), at(field(Field.MisfitY), m)), constant);
    const residual = sub(
      sub(misfit, mul(byU, twice(field(Field.ComputedU), m))),
      mul(byV, twice(field(Field.ComputedV), m)),
    );
    put(field(Field.ResidualX), m, low(residual));
    put(field(Field.ResidualY), m, high(residual));
  }
}
