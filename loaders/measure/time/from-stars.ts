import { refract } from "../../sky/refraction.js";
import { standardOf, type Vec2 } from "../../sky/tangent-plane.js";
import { shifted } from "../../time/instant.js";
import type { GeometryAt, Geometry } from "../geometry.js";

/** What the Moon's place among the stars says of the clock and the site. */
export interface StarClock {
  /** To add to the time. */
  correctionS: number;
  /** How far the Moon lies beside its path, which no clock explains but a wrong site does. */
  asideKm: number;
  /** The Moon's speed among the stars. */
  kmPerS: number;
}

/** `offset` is where the stars put the Moon, in standard coordinates about its place in `geometry`. */
export function clockFromStars(geometryAt: GeometryAt, geometry: Geometry, offset: Vec2): StarClock {
  // The stars were refracted as at the first moment, so the Moon is too.
  const placeAt = (laterS: number): Vec2 =>
    standardOf(
      geometry.plane,
      refract(geometry.atmosphere, geometryAt(shifted(geometry.utc, laterS, "UTC")).view.apparent),
    );
  const clock = { correctionS: 0, asideKm: 0, kmPerS: 0 };
  for (let round = 0; round < 4; round++) {
    const [now, next] = [placeAt(clock.correctionS), placeAt(clock.correctionS + 1)];
    const [vx, vy, dx, dy] = [next[0] - now[0], next[1] - now[1], offset[0] - now[0], offset[1] - now[1]];
    const speed = Math.hypot(vx, vy);
    clock.correctionS += (dx * vx + dy * vy) / speed ** 2;
    clock.asideKm = (Math.abs(dx * vy - dy * vx) / speed) * geometry.view.distanceKm;
    clock.kmPerS = speed * geometry.view.distanceKm;
  }
  return clock;
}
