import { describe, expect, it } from "vitest";
import { sigmasOfExposure } from "../../loaders/campaign/equipment.js";
import { append, campaigns, type Edits, messages, swap } from "./support.js";

const FILES = {
  "campaign.yaml": `format: 1
sites:
  low: { longitude_deg: 10, latitude_deg: 50, height_m: 0 }
  High: { name: Summit, longitude_deg: -70, latitude_deg: -30, height_m: 3000 }
instruments:
  phone: {}
  reflector: { focal_length_mm: 2000, pixel_mm: 0.004, distortion: radial }
time: { scale: UTC }
sigma: { crater_px: 0.5, clock_s: 2, site_m: 100 }
control: { sigma_position_km: 0.1, sigma_height_km: 1, heights: broad }
report: { pictures: false }
`,
  "exposures.csv": `exposure,kind,time,site,instrument,image,time_sigma_s,centre_x_px,centre_y_px
A,photograph,2020-01-10T20:00:00,low,phone,a.jpg,600,1000,800
B,photograph,2020-01-11T03:00:00,high,reflector,,,1000,800
`,
  "lunar-plates.csv": `exposure,kind,id,x_px,y_px,sigma_px
A,crater,Tycho,100,200,0.2
A,crater,Plato,300,400,
A,limb,1,5,6,2
B,crater,Tycho,100,200,
`,
  "star-plates.csv": null,
  "flashes.csv": null,
  "stars.csv": null,
  "craters.csv": null,
};

const base = campaigns();
const edited = (edits: Record<string, (text: string) => string> = {}): Edits => ({
  ...FILES,
  ...Object.fromEntries(Object.entries(edits).map(([name, edit]) => [name, edit((FILES as any)[name])])),
});

describe("several sites and instruments", () => {
  it("give each exposure its own pixels and weather", () => {
    const { settings, exposures } = base.read(edited());
    const [a, b] = exposures;
    expect([a.site, a.instrument, a.image, a.timeSigmaS, b.site, b.image]).toEqual([
      "low",
      "phone",
      "a.jpg",
      600,
      "High",
      undefined,
    ]);
    expect([...settings.sites!.values()].map(({ name }) => name)).toEqual(["low", "Summit"]);
    expect(settings.instrument).toEqual({ focalLengthMm: 0, wavelengthUm: 0.55, pixelMm: 0.005, pixelIsNominal: true });
    expect(settings.instruments!.get("reflector")!.distortion).toBe("radial");
    expect([a.centreOnPlate!.xMm, b.centreOnPlate!.xMm, b.lunarPlate.craters.xMm[0]]).toEqual([5, 4, 0.4]);
    expect([...a.lunarPlate.craters.sigmaMm!].sort()).toEqual([0, 0.001]);
    expect([a.lunarPlate.limb[0].sigmaMm, b.lunarPlate.craters.sigmaMm]).toEqual([0.01, undefined]);
    expect(exposures.map((each) => sigmasOfExposure(settings, each).craterMm)).toEqual([0.0025, 0.002]);
    // ISO 2533's own table.
    expect(exposures.map(({ weather }) => weather.pressureHpa.toFixed(1))).toEqual(["1013.3", "701.1"]);
    expect(settings).toMatchObject({
      sigma: { clockS: 2, siteM: 100 },
      control: { heights: "broad" },
      report: { pictures: false },
    });
  });

  it("state the nominal pixel, and draw no warning", () => {
    expect(base.notices(edited())).toContainEqual(expect.stringMatching(/"phone".*nominal pixel of 0.005 mm/));
    expect(base.warnings(edited())).toEqual([]);
  });

  it.each<[string, string, (text: string) => string, RegExp]>([
    ["an unknown site", "exposures.csv", swap(",low,", ",lov,"), /^exposures.csv:2: site "lov" .*did you mean "low"/],
    ["no site", "exposures.csv", swap(",low,", ",,"), /^exposures.csv:2: site is empty; expected one of "low", "High"/],
    ["no column", "exposures.csv", swap("instrument", "tube"), /^exposures.csv:1: the column instrument is missing/],
    ["both forms", "campaign.yaml", append("site: { height_m: 3 }"), /^campaign.yaml:2: sites and site are both given/],
    [
      "a name twice",
      "campaign.yaml",
      swap("  phone: {}", "  phone: {}\n  phone: {}"),
      /:7: instruments.phone is given twice/,
    ],
    ["both units", "campaign.yaml", swap("crater_px", "crater_mm: 1, crater_px"), /crater_px and crater_mm are both/],
    [
      "millimetres with no pixel",
      "campaign.yaml",
      swap("crater_px", "crater_mm"),
      /needs instruments.phone.pixel_mm.*sigma.crater_mm/,
    ],
    [
      "an unknown distortion",
      "campaign.yaml",
      swap("radial", "barrel"),
      /:7: instruments.reflector.distortion "barrel"/,
    ],
    ["a sigma of 0", "lunar-plates.csv", swap("200,0.2", "200,0"), /^lunar-plates.csv:2: sigma_px is 0/],
  ])("refuse %s", (_, file, edit, message) => {
    expect(base.errors(edited({ [file]: edit }))).toEqual(messages(message));
  });

  it("warn of a sigma with no unit, and of sites that the settings lack", () => {
    expect(base.warnings(edited({ "lunar-plates.csv": swap("sigma_px", "sigma") }))).toEqual(
      messages(/"sigma" is ignored/),
    );
    const one = swap(/sites:\n {2}low:(.*)\n.*/, "site:$1");
    expect(base.warnings(edited({ "campaign.yaml": one }))).toEqual(
      messages(/"low", "high", but all are taken as the one site/),
    );
  });
});

describe("times in whole seconds", () => {
  const amongStars = (yaml: (text: string) => string): Edits => ({
    ...edited({ "campaign.yaml": yaml, "exposures.csv": (text) => text.replaceAll("photograph", "moon") }),
    "star-plates.csv": FILES["lunar-plates.csv"],
    "lunar-plates.csv": null,
  });

  it("draw a warning only where no sigma allows for them", () => {
    expect(base.warnings(amongStars((text) => text))).toEqual([]);
    expect(base.warnings(amongStars(swap("clock_s: 2", "clock_s: 0.1")))).toEqual(messages(/no time here is finer/));
  });
});
