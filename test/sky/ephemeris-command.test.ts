import { expect, test } from "vitest";
import { truthOf } from "../support/campaigns.js";
import { selenet } from "../support/cli.js";

// Exposure L001 of `single`: its clock reading, corrected, and its site.
const ARGS = ["ephemeris", "--time", "2015-01-03T05:16:55", "--site=-70.8065,-30.169,2207", "--json"];
const json = (args: string[]) => JSON.parse(selenet(args).stdout);

test("it gives the librations and ΔT of the test campaign's own simulator", () => {
  const [moon, truth] = [json(ARGS), truthOf("single", "exposures.csv")[0]];
  for (const name of ["libration_lon_deg", "libration_lat_deg", "subsolar_lon_deg", "subsolar_lat_deg", "delta_t_s"]) {
    expect(moon[name], name).toBeCloseTo(+truth[name], 4);
  }
});

test("the point under the observer is seen at the centre, one radius nearer", () => {
  const centre = json(ARGS);
  const point = json([...ARGS, `--point=${centre.libration_lon_deg},${centre.libration_lat_deg},1737.4`]);
  expect(Math.hypot(point.ra_deg - centre.ra_deg, point.dec_deg - centre.dec_deg) * 3600).toBeLessThan(0.01);
  expect(centre.distance_km - point.distance_km).toBeCloseTo(1737.4, 0);
});

test("a date beyond the Earth-orientation table is answered, with a warning", () => {
  const { status, stdout, stderr } = selenet(["ephemeris", "--time", "2031-01-01T00:00:00Z", "--json"]);
  expect([status, JSON.parse(stdout).zenith_distance_deg]).toEqual([0, null]);
  expect(stderr).toMatch(/finals2000A/);
});

test.each([
  [["--time", "1900-01-01T00:00:00"], 1, /outside the ephemeris DE405: expected 1959-12-10/],
  [["--time", "1975-03-03T23:59:60"], 1, /leap second/],
  [["--time", "2000-01-01T00:00:00", "--point=0,95,1737"], 2, /LON,LAT,RADIUS_KM/],
  [[], 2, /--time/],
])("%j is refused", (args, status, message) => {
  const result = selenet(["ephemeris", ...args]);
  expect(result.status).toBe(status);
  expect(result.stderr).toMatch(message);
  expect(result.stderr).not.toMatch(/\n\s+at /);
});
