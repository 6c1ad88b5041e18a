import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readCampaign } from "../../loaders/campaign/read.js";
import { append, both, campaigns, messages, swap } from "./support.js";

const { folderWith, read, errors, notices } = campaigns();
const yaml = (edit: (text: string) => string) => ({ "campaign.yaml": edit });

describe("campaign.yaml", () => {
  it.each([
    [
      swap("focal_length_mm", "focal_lenght_mm"),
      /^campaign.yaml:10: unknown key "instrument.focal_lenght_mm"; did you mean "focal_length_mm"\?/,
    ],
    [
      swap("longitude_deg", "longitude"),
      /^campaign.yaml:6: unknown key "site.longitude"; did you mean "longitude_deg"\?/,
    ],
    [swap("site:", "stie:"), /^campaign.yaml:4: unknown key "stie"; did you mean "site"\?/],
    [append("__proto__: {a: 1}"), /unknown key "__proto__"; expected format/],
    [swap(/ {2}height_m.*\n/, ""), /^campaign.yaml:4: site.height_m is missing/],
    [swap("8000", "long"), /^campaign.yaml:10: instrument.focal_length_mm "long" is not a number/],
    [swap("0.55", "550"), /^campaign.yaml:11: instrument.wavelength_um "550" is outside/],
    [swap("0.004", "0"), /sigma.star_mm "0" is outside/],
    [swap("UTC", "MSK"), /^campaign.yaml:13: time.scale "MSK" is not known; expected "UTC"/],
    [swap("true", "maybe"), /^campaign.yaml:3: simulated "maybe" is neither true nor false/],
    [append("title: again"), /title is given twice/],
    [swap("  name", "\tname"), /^campaign.yaml:5: .*spaces, not tabs/],
    [swap("example", "example: one"), /^campaign.yaml:2: .*in quotes/],
    [append("control: {sigma_position_km: 1}"), /control.sigma_height_km is missing/],
    [append("ephemeris: {spk: de440.bsp}"), /ephemeris.spk names "de440.bsp", but there is no such file/],
    [append("ephemeris: {pa_to_me_arcsec: [1, 2]}"), /needs three angles/],
    [append("encoding: klingon"), /encoding "klingon" is not known/],
    [append("references: [{catalogue: craters.csv}]"), /references.frame is missing/],
    [
      both(swap("format: 1", "format: 2"), append("novelty: 1")),
      /^campaign.yaml:1: format "2" is newer than this selenet can read/,
    ],
  ])("mistake %#", (edit, message) => expect(errors(yaml(edit))).toEqual(messages(message)));

  it("takes decimal commas, epochs with a letter and any letter case", () => {
    const edit = both(
      swap("0.004", "0,004"),
      swap("8000", "8,000"),
      swap("2000.0", "B1950"),
      swap("frame: ICRS", "Frame: fk4"),
      swap("true", "Yes"),
    );
    const { settings, stars } = read(yaml(edit));
    expect([settings.sigma.starMm, settings.instrument.focalLengthMm, settings.simulated]).toEqual([0.004, 8000, true]);
    expect(stars.get("S143")).toMatchObject({ frame: "FK4", epochYear: 1950 });
  });

  it("gives a notice for each sigma that is needed but not stated", () => {
    const edits = yaml(swap(/ {2}(?:mark_mm|moon_\w+|sigma_mas).*\n/g, ""));
    expect(read(edits).settings.sigma).toMatchObject({ markMm: 0.002, moonRaArcsec: 0.3, moonDecArcsec: 0.15 });
    expect(notices(edits)).toEqual(
      messages(/sigma_mas/, /mark_mm is not stated, so 0.002/, /moon_ra_arcsec/, /moon_dec_arcsec/),
    );
  });

  it("resolves paths against the folder", () => {
    const more =
      "references:\n- {name: Old, catalogue: craters.csv, frame: principal-axis}\n- {lola: grid.img}\nephemeris: {pa_to_me_arcsec: [67.92, 78.56, 0.30]}";
    const folder = folderWith({ ...yaml(append(more)), "grid.img": "" });
    const { references, ephemeris } = readCampaign(folder).settings;
    expect(references).toEqual([
      { kind: "catalogue", name: "Old", path: join(folder, "craters.csv"), frame: "principal-axis" },
      { kind: "lola", name: "grid.img", path: join(folder, "grid.img") },
    ]);
    expect(ephemeris.paToMeArcsec).toEqual([67.92, 78.56, 0.3]);
  });
});

describe("blunders", () => {
  it("are detected unless switched off", () => {
    expect(read({}).settings.blunders).toEqual({ detect: true, significance: 0.0001, exclude: [], keep: [] });
    expect(read(yaml(append("blunders: {detect: off, significance: 1e-3}"))).settings.blunders).toMatchObject({
      detect: false,
      significance: 0.001,
    });
  });

  it("selectors keep ids as text, and take names and an implied kind", () => {
    const rename = both(swap(/S143\b/g, "3016951849535169793"), swap(/S333\b/g, "007"));
    const { exclude, keep } = read({
      "stars.csv": rename,
      "star-plates.csv": rename,
      "lunar-plates.csv": rename,
      ...yaml(
        append(`blunders:
  exclude: [{exposure: L2}, {exposure: L1, flash: 2}, {kind: star, id: 3016951849535169793}, {kind: crater, id: bobillier}]
  keep: [{exposure: K1, kind: star, id: 007}, {exposure: L1, kind: mark, id: 5, flash: 1}]`),
      ),
    }).settings.blunders;
    expect([...exclude, ...keep]).toEqual([
      { kind: "exposure", exposure: "L2" },
      { kind: "flash", exposure: "L1", flash: "2" },
      { kind: "star", id: "3016951849535169793" },
      { kind: "crater", id: "786" },
      { kind: "star", exposure: "K1", id: "007" },
      { kind: "mark", exposure: "L1", id: "5", flash: "1" },
    ]);
  });

  it.each([
    ["{exposure: L9}", /unknown exposure "L9"/],
    ["{exposure: K1, kind: crater, id: 786}", /no crater "786" is on exposure "K1"/],
    ["{exposure: L1, flash: 3}", /no flash "3"/],
    ["{kind: mark, id: 5, flash: 9}", /no mark "5" at flash "9"/],
    ["{exposure: L1, id: 5}", /kind is missing/],
  ])("%s is an error with its line", (item, why) => {
    const found = errors(yaml(append(`blunders:\n  keep:\n    - {exposure: L1}\n    - ${item}`)));
    expect(found).toEqual(messages(/^campaign.yaml:32: /));
    expect(found[0]).toMatch(why);
  });
});
