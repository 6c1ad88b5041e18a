import { describe, expect, it } from "vitest";
import { readStarList } from "../../loaders/campaign/stars/read.js";
import { campaigns, cellsOf, CLEAN, column, fixture, messages, swap, textOf } from "./support.js";

const { read, errors, warnings, fileWith, expectSame } = campaigns();
const SETTINGS = { frame: "ICRS", epochYear: 2000 } as const;
const listOf = (content: string | Uint8Array) => readStarList(fileWith("stars.dat", content), SETTINGS);
const starsOf = (content: string | Uint8Array) => listOf(content).stars;
const near = (value: number) => expect.closeTo(value, 7);
const moving = (raMasYr: number, decMasYr: number) => ({
  properMotion: { raMasYr: near(raMasYr), decMasYr: near(decMasYr) },
});
const A = { id: "A", raDeg: near(15), decDeg: near(60), ...moving(30, -40) };
const B = { id: "B", raDeg: near(300), decDeg: near(-0.5), ...moving(-8, 6) };
const withColumn = (name: string, cell: string) => (text: string) =>
  textOf(cellsOf(text).map((row, at) => [...row, at ? cell : name]));
const voTable = (fields: string, ...rows: string[]) =>
  `<VOTABLE><RESOURCE><TABLE>${fields}<DATA><TABLEDATA>${rows
    .map((row) => `<TR><TD>${row.replaceAll(",", "</TD><TD>")}</TD></TR>`)
    .join("")}</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>`;
const fields = (...names: string[]) => names.map((name) => `<FIELD name="${name}" datatype="char"/>`).join("");

describe("what a star list says of itself outranks the settings", () => {
  it.each(["ecsv", "fits"])("a SkyCoord in %s", (form) => {
    const { stars, problems } = listOf(fixture(`declared/stars-fk5.${form}`));
    expect(stars).toMatchObject([
      { ...A, frame: "FK5", epochYear: 2016, parallaxMas: near(20) },
      { ...B, frame: "FK5", epochYear: 2016, parallaxMas: near(5) },
    ]);
    expect(problems.map(({ severity, topic }) => `${severity} ${topic}`)).toEqual([
      "notice star-frame",
      "notice star-epoch",
    ]);
    expect(starsOf(fixture(`declared/stars-fk4.${form}`))).toMatchObject([
      { ...A, frame: "FK4", epochYear: near(1960) },
      { ...B, frame: "FK4", epochYear: near(1970.5) },
    ]);
  });

  it("a frame of apparent places is refused", () => {
    expect(() => starsOf(fixture("declared/stars-gcrs.ecsv"))).toThrow(/frame "gcrs"; expected ICRS/);
  });

  it("scaled units, a mask and the table's epoch", () => {
    expect(starsOf(fixture("declared/stars-masked.ecsv"))).toMatchObject([
      { ...A, epochYear: 2016 },
      { ...B, properMotion: null },
    ]);
  });

  it("an ASCII table of FITS, with its null, equinox and epoch", () => {
    expect(starsOf(fixture("declared/stars-ascii.fits"))).toMatchObject([
      { ...A, frame: "FK4", epochYear: 1975.5 },
      { ...B, properMotion: null },
    ]);
  });

  it("each row's epoch, beside RAJ2000 or RAmdeg", () => {
    const vizier = (description: string) =>
      `#Column\tRAJ2000\t(F9)\t${description}\nid\tRAJ2000\tDEJ2000\tEpoch\n \tdeg\tdeg\tyr\n--\t--\t--\t--\nA\t15\t60\t2013.5\n`;
    expect(starsOf(vizier('Right ascension on ICRS, at "Epoch"'))[0].epochYear).toBe(2013.5);
    expect(starsOf(vizier("Right ascension at Eq=J2000, Ep=J2000"))[0].epochYear).toBe(2000);
    expect(starsOf("id,RAmdeg_deg,DEmdeg_deg,ref_epoch\nA,15,60,2016.0\n")[0].epochYear).toBe(2016);
  });

  it("a VOTable's null by reference, its PARAM and its UCDs, with a comment in a number", () => {
    const declared = `<PARAM name="t" ucd="time.epoch" value="2016.0"/>${fields("id", "ra", "dec")}
      <FIELD name="mu1" ucd="pos.pm;pos.eq.ra" datatype="short" unit="mas.yr-1"><VALUES ID="none" null="-32768"/></FIELD>
      <FIELD name="mu2" ucd="pos.pm;pos.eq.dec" datatype="short" unit="mas.yr-1"><VALUES ref="none"/></FIELD>`;
    expect(starsOf(voTable(declared, "A,1<!-- checked -->5,60,30,-40", "B,300,-0.5,3,-32768"))).toMatchObject([
      { ...A, epochYear: 2016 },
      { ...B, properMotion: null },
    ]);
  });

  it("a sign in a column with a long name", () => {
    const split = fields("id", "ra_deg", "dec_sign", "dec_deg", "dec_minutes", "dec_seconds");
    expect(starsOf(voTable(split, "A,1,-,5,30,0", "B,1,-,0,45,9")).map(({ decDeg }) => decDeg)).toEqual([
      -5.5,
      near(-0.7525),
    ]);
  });
});

describe("more as downloaded", () => {
  it.each(["|", ";", "\t"])("SIMBAD's list, parted by %j", (delimiter) => {
    const lines = [
      "C.D.S.  -  SIMBAD4\n\nNumber of objects : 3\n",
      "# | identifier |typ| coord1 (FK4,B1950/1950) | coord2 (ICRS,J2016/2000) |  pm  | plx |Mag V",
      "--|------------|---|---|---|---|---|---",
      "1 |A           |*  |1 1 1 +1 1 1|01 00 00.000 +60 00 00.00|30.0 -40.0|20.0|~",
      "2 |B           |PM*|1 1 1 +1 1 1|300.0 -00.5|~ ~|~|4.5",
      "3 |NAME Nowhere|?  |No Coord.|No Coord.|~ ~|~|~",
      "==========\n",
    ];
    expect(starsOf(lines.join("\n").replaceAll("|", delimiter))).toMatchObject([
      { ...A, frame: "ICRS", epochYear: 2016, parallaxMas: 20, mag: null },
      { ...B, properMotion: null, mag: 4.5 },
    ]);
  });

  it("IPAC's table", () => {
    const table = `\\epoch = 2016.0\n|id  |ra    |dec   |pmra  |pmdec |\n|char|double|double|real  |real  |\n|    |deg   |deg   |mas/yr|mas/yr|\n|null|null  |null  |-99   |-99   |\n A    15     60     30     -40\n B    300    -0.5   -99    6\n`;
    expect(starsOf(table)).toMatchObject([
      { ...A, epochYear: 2016 },
      { ...B, properMotion: null },
    ]);
  });

  it("SExtractor's catalogue, by its windowed positions", () => {
    const header = [
      "1 exposure",
      "2 kind",
      "3 id",
      "4 X_IMAGE x [pixel]",
      "5 FLUX_APER Flux vector",
      "7 XWIN_IMAGE x [pixel]",
      "8 YWIN_IMAGE y [pixel]",
    ];
    const rows = cellsOf(CLEAN["star-plates.csv"])
      .slice(1)
      .map(([e, k, id, x, y]) => `  ${e} ${k} ${id} 1 2 3 ${+x * 200} ${+y * 200}`);
    const { exposures } = read({
      "campaign.yaml": swap("instrument:", "instrument:\n  pixel_mm: 0.005"),
      "star-plates.csv": null,
      "star-plates.cat": [...header.map((line) => `#   ${line}`), ...rows].join("\n"),
    });
    const expected = read({}).exposures[1].starPlate.stars.map(({ id, xMm, yMm }) => ({
      id,
      xMm: near(xMm),
      yMm: near(yMm),
    }));
    expect(exposures[1].starPlate.stars).toEqual(expected);
  });

  it("a list with no header is asked for names that people type", () => {
    expect(errors({ "stars.csv": "B1950\n03 44 30.4  +23 57 07.5\n" })).toEqual(
      messages(/the columns id, ra_deg, dec_deg$/),
    );
    expect(errors({ "stars.csv": swap("ra_deg", "x") })).toEqual(messages(/the column ra_deg is missing/));
  });
});

describe("no column that matters is dropped in silence", () => {
  it.each([
    ["height_km", "-1.25"],
    ["Elevation (m)", "-1250"],
  ])("a crater's %s is read", (name, cell) => {
    expect(read({ "craters.csv": withColumn(name, cell) }).craters[0].radiusKm).toBeCloseTo(1736.15, 9);
  });

  it("kelvins and Fahrenheit are read", () => {
    expectSame({ "exposures.csv": column("temperature_c", (cell) => String(+cell + 273.15), "temperature_k") });
    expectSame({ "exposures.csv": column("temperature_c", (cell) => String(+cell * 1.8 + 32), "Temperature (°F)") });
  });

  it.each([
    ["craters.csv", "height"],
    ["craters.csv", "h_km"],
    ["craters.csv", "sigma_height_km"],
    ["stars.csv", "EpRA"],
    ["stars.csv", "equinox"],
    ["stars.csv", "ra_error"],
    ["stars.csv", "sigma"],
    ["exposures.csv", "shutter"],
    ["exposures.csv", "site_height_m"],
    ["exposures.csv", "DST"],
    ["exposures.csv", "longitude_deg"],
    ["flashes.csv", "duration_ms"],
    ["lunar-plates.csv", "sigma_x"],
    ["star-plates.csv", "ERRAWIN_IMAGE"],
  ])("in %s, %s is warned of", (file, name) => {
    expect(warnings({ [file]: withColumn(name, "1") })).toEqual(messages(new RegExp(`^${file}:1: .*"${name}"`)));
  });

  it("but not an empty column, nor the error of a magnitude", () => {
    expect(warnings({ "stars.csv": withColumn("e_Vmag", "0.1"), "craters.csv": withColumn("h_km", "") })).toEqual([]);
    expect(warnings({ "exposures.csv": withColumn("observer", "A") })).toEqual([]);
  });
});
