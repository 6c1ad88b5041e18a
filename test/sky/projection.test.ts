import fc from "fast-check";
import { expect, test } from "vitest";
import { RAD_PER_DEG, RAD_PER_MAS } from "../../loaders/maths/units.js";
import { angleBetweenRad, fromSpherical } from "../../loaders/maths/vector.js";
import { circumstancesOf } from "../../loaders/plates/circumstances.js";
import { CraterProjector } from "../../loaders/sky/crater-projector.js";
import { apparentPoint } from "../../loaders/sky/moon.js";
import { atmosphereOf, refract, unrefract } from "../../loaders/sky/refraction.js";
import { directionOf, standardOf, tangentPlaneAt } from "../../loaders/sky/tangent-plane.js";
import { almanac, campaignOf } from "../support/campaigns.js";

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test("refraction is undone to a microarcsecond, down to 5° above the horizon", () => {
  const air = atmosphereOf([0, 0, 1], { temperatureC: -10, pressureHpa: 1030, humidity: 0.5 }, 0.45);
  const roundTrip = fc.property(between(0, 6.28), between(5, 90), (azimuthRad, altitudeDeg) => {
    const direction = fromSpherical(azimuthRad, altitudeDeg * RAD_PER_DEG);
    expect(angleBetweenRad(unrefract(air, refract(air, direction)), direction) / RAD_PER_MAS).toBeLessThan(0.001);
  });
  fc.assert(roundTrip, { seed: 1 });
});

test("standard coordinates survive a round trip, across 0h and at the pole", () => {
  const roundTrip = fc.property(
    between(-0.1, 6.3),
    between(-Math.PI / 2, Math.PI / 2),
    between(-0.1, 0.1),
    between(-0.1, 0.1),
    (ra, dec, x, y) => {
      const plane = tangentPlaneAt(fromSpherical(ra, dec));
      const [backX, backY] = standardOf(plane, directionOf(plane, [x, y]));
      expect(Math.hypot(backX - x, backY - y)).toBeLessThan(1e-14);
    },
  );
  fc.assert(roundTrip, { seed: 2 });
});

test("the fast projector equals the plain chain of functions, and its partials equal differences", () => {
  const all = circumstancesOf(campaignOf("single"), almanac);
  const agrees = fc.property(
    fc.constantFrom(...all),
    between(-1.5, 1.5),
    between(-1.5, 1.5),
    ({ moon, atmosphere }, lon, lat) => {
      const plane = tangentPlaneAt(directionOf(tangentPlaneAt(moon.apparent), [0.003, -0.002]));
      const plain = (point) => standardOf(plane, refract(atmosphere, apparentPoint(moon, point)));
      const point = fromSpherical(lon, lat, 1737);
      const projector = new CraterProjector(moon, atmosphere, plane);
      projector.project(...point);
      expect(Math.hypot(projector.x - plain(point)[0], projector.y - plain(point)[1]) / RAD_PER_MAS).toBeLessThan(1e-4);
      projector.partials.forEach((partial, i) => {
        const moved = (km: number) => plain(point.with(i % 3, point[i % 3] + km))[Math.floor(i / 3)];
        expect(Math.abs(partial - (moved(1) - moved(-1)) / 2) * moon.distanceKm).toBeLessThan(3e-4);
      });
    },
  );
  fc.assert(agrees, { seed: 3 });
});
