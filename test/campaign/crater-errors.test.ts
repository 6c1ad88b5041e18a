import { expect, it } from "vitest";
import { type ListedCrater, placeSigmaKm } from "../../loaders/campaign/crater-errors.js";
import { readCraterList } from "../../loaders/campaign/craters.js";
import { campaigns } from "./support.js";

const { fileWith } = campaigns();
const read = (text: string) => readCraterList(fileWith("craters.csv", text));
const sigmasOf = (text: string) => read(text).craters.map((crater: ListedCrater) => placeSigmaKm(crater, 0.1));

it("sigma_km is a number, `free` or blank, in kilometres or metres", () => {
  expect(sigmasOf("id,lon,lat,sigma_km\nA,18,22,2.5\nB,1,2,Free\nC,1.2345,2.3456,\n")).toEqual([2.5, Infinity, 0.1]);
  expect(sigmasOf("id,lon,lat,sigma_m\nA,18,22,30\n")).toEqual([0.03]);
});

it.each([
  ["0", /craters.csv:2: sigma_km "0" is outside/],
  ["-1", /craters.csv:2: sigma_km "-1" is outside/],
  ["loose", /craters.csv:2: sigma_km "loose" is not a number or "free"/],
])("a sigma_km of %s is refused", (cell, message) =>
  expect(() => read(`id,lon,lat,sigma_km\nA,18,22,${cell}\n`)).toThrow(message),
);

it("a sigma without a unit is not guessed", () =>
  expect(read("id,lon,lat,sigma\nA,18,22,3\n").problems).toMatchObject([
    { message: expect.stringMatching(/sigma_km/) },
  ]));

// A degree is 30.32 km, and a uniform rounding has a standard error of its step over √12.
it.each([
  ["18.0,21.8", 0.881],
  ["18,21.8", 0.881],
  ["18,22", 8.754],
  ["17 55,21 44", 0.177],
  ["18.0000,21.8000", 0.1],
  ["17.9,21.7342", 0.1],
  ["17.92,21.73", 0.1],
])("the place %s is known to %f km", (place, sigmaKm) =>
  expect(sigmasOf(`id,lon_deg,lat_deg\nA,${place}\n`)[0]).toBeCloseTo(sigmaKm, 2),
);
