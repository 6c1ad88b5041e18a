import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { gazetteerList, readCraterList, readGazetteer } from "../../loaders/campaign/craters.js";
import { Reading } from "../../loaders/campaign/reading.js";
import { readStarList } from "../../loaders/campaign/stars/read.js";
import { describeWithPublic, publicPath } from "../support/paths.js";
import { append, both, campaigns, cellsOf, CLEAN, column, fixture, messages, swap } from "./support.js";

const { read, errors, warnings, notices, fileWith, expectSame } = campaigns();
const starsOf = (content: string | Uint8Array, settings = {}) =>
  readStarList(fileWith("stars.csv", content), settings).stars;
/** A campaign whose only measured stars are these, all on its calibration's star plate. */
const measuring = (...ids: string[]) => ({
  "star-plates.csv": both(swap(/.*,star,.*\n/g, ""), append(ids.map((id, at) => `K1,star,${id},${at},1`).join("\n"))),
  "lunar-plates.csv": swap(/.*,star,.*\n/g, ""),
});
const vizier = (columns: [name: string, unit: string, description: string, value: string][]) =>
  [
    "#\n#   VizieR Astronomical Server\n#Table\tinvented:",
    ...columns.map(([name, , description]) => `#Column\t${name}\t(F9)\t${description}\t[ucd=]`),
    "",
    ...[0, 1, -1, 3].map((part) => columns.map((cells) => (part < 0 ? "---" : cells[part] || " ")).join("\t")),
    "\n#Table\tanother:\n#Column\tNote\n\nNote\n \n---\nnothing\n",
  ].join("\n");

describe("star lists", () => {
  it.each(["gaia-like.ecsv", "gaia-like-tabledata.vot", "gaia-like-binary.vot", "gaia-like-binary2.vot"])(
    "%s gives its ids, units and epoch",
    (name) => {
      const common = { frame: "ICRS", epochYear: 2016, sigmaMas: 20 };
      expect(starsOf(fixture(name), { epochYear: 2000 })).toEqual([
        {
          ...common,
          id: "3016951849535169792",
          raDeg: 83.95176747979923,
          decDeg: -6.381757016026994,
          parallaxMas: 12.5,
          properMotion: { raMasYr: -250, decMasYr: -7.5 },
          mag: 8.1,
        },
        {
          ...common,
          id: "3016951849535169793",
          raDeg: 0.25,
          decDeg: -0.5,
          parallaxMas: 0,
          properMotion: { raMasYr: 500, decMasYr: 2 },
          mag: 9.25,
        },
        {
          ...common,
          id: "3016951849535169794",
          raDeg: 359.5,
          decDeg: 12,
          parallaxMas: 0,
          properMotion: null,
          mag: 10.3,
        },
      ]);
    },
  );

  it("an ECSV column whose declaration is lost does not get the usual unit", () => {
    expect(() =>
      starsOf(
        fixture("gaia-like.ecsv")
          .toString()
          .replace(/.*name: pmra.*\n/, ""),
      ),
    ).toThrow(/does not declare the column "pmra"/);
  });

  it("a VOTable that is cut short is refused", () => {
    const text = fixture("gaia-like-binary2.vot").toString();
    expect(() => starsOf(text.replace(/.{12}\s*<\/STREAM>/, "</STREAM>"))).toThrow(/damaged or cut short/);
    expect(() =>
      starsOf(
        fixture("gaia-like-tabledata.vot")
          .toString()
          .replace(/<\/TR>\s*<\/TABLEDATA>.*/s, ""),
      ),
    ).toThrow(/cut short/);
  });

  it("the file's epoch outranks the setting, and only measured stars draw the warning on motion", () => {
    const edits = { "stars.csv": null, "stars.vot": fixture("gaia-like-binary2.vot") };
    const two = { ...edits, ...measuring("3016951849535169792", "Gaia DR3 3016951849535169793") };
    expect([...read(two).stars.keys()]).toEqual(["3016951849535169792", "3016951849535169793"]);
    expect(notices(two)).toEqual(messages(/epoch 2016, which is used in place of stars.epoch \(2000\)/));
    expect(warnings(two)).toEqual([]);
    expect(warnings({ ...edits, ...measuring("3016951849535169794") })).toEqual(
      messages(/no proper motion for star 3016951849535169794: weighted down/),
    );
  });

  it.each(['"pmDE (""/yr)"', "pmDE (″/yr)"])("%s is in arcseconds a year", (heading) => {
    const [star] = starsOf(`id,ra,dec,pmra,${heading}\nA,10,20,5,-0.043\n`, { epochYear: 2000 });
    expect(star.properMotion).toEqual({ raMasYr: 5, decMasYr: -43 });
  });

  it("a Gaia list with no epoch anywhere is ambiguous", () => {
    const list = "source_id,ra,dec,pmra,pmdec\n66526127137440128,56.87,24.1,19.3,-43.6\n";
    expect(() => starsOf(list)).toThrow(/ambiguous.*stars\.epoch/);
    expect(starsOf(list, { epochYear: 2015.5 })[0].epochYear).toBe(2015.5);
    expect(starsOf(list.replace("source_id", "designation").replace("\n6", "\nGaia DR2 6"))[0].epochYear).toBe(2015.5);
    expect(readStarList(fileWith("stars.csv", list), { epochYear: 2000 }).problems).toMatchObject([
      { severity: "warning", topic: "star-epoch" },
    ]);
  });

  it("Gaia's ids in a user's own list leave its frame and epoch alone", () => {
    const list = "id,ra_deg,dec_deg\nGaia DR3 3016951849535169792,56.87,24.1\n";
    expect(starsOf(list, { frame: "FK4", epochYear: 1950 })).toMatchObject([{ frame: "FK4", epochYear: 1950 }]);
    expect(() => starsOf(list)).toThrow(/ambiguous/);
  });

  it("ref_epoch does not date positions that a query has moved", () => {
    const list = "source_id,ref_epoch,ra_j2000,dec_j2000\n3016951849535169792,2016.0,56.87,24.1\n";
    expect(() => starsOf(list)).toThrow(/ambiguous/);
    expect(starsOf(list, { epochYear: 2000 })[0].epochYear).toBe(2000);
  });

  it("never pairs one epoch's position with another's date", () => {
    const id: any = ["Source", "", "Identifier", "66526127137440128"];
    const moved: any = [
      ["_RAJ2000", "deg", "at Epoch=J2000", "10.1"],
      ["_DEJ2000", "deg", "at Epoch=J2000", "20.1"],
    ];
    const own: any = [
      ["RA_ICRS", "deg", "(ICRS) at Ep=2015.5", "10.2"],
      ["DE_ICRS", "deg", "(ICRS) at Ep=2015.5", "20.2"],
    ];
    const epoch: any = ["Epoch", "yr", "Reference epoch", "2015.5"];
    expect(starsOf(vizier([...moved, ...own, id]))).toMatchObject([
      { raDeg: 10.2, decDeg: 20.2, epochYear: 2015.5, frame: "ICRS" },
    ]);
    expect(starsOf(vizier([...moved, id, epoch]))).toMatchObject([
      { raDeg: 10.1, decDeg: 20.1, epochYear: 2000, frame: "ICRS" },
    ]);
    expect(() => starsOf(vizier([moved[0], own[1], id]))).toThrow(/different epochs/);
  });

  it("takes Hipparcos from VizieR at 1991.25, by its finer columns", () => {
    const list =
      "HIP,RAhms,DEdms,RAdeg,DEdeg,_RA.icrs,_DE.icrs\n7,00 40 00.00,+20 00 00.0,10.00001,20.00001,10.1,20.1\n";
    expect(starsOf(list, { epochYear: 2000 })).toMatchObject([
      { id: "7", raDeg: 10.00001, decDeg: 20.00001, epochYear: 1991.25 },
    ]);
  });

  it("takes Tycho-2's mean positions, and refuses its observed ones alone", () => {
    const ids = ["TYC1,TYC2,TYC3,HIP,RA(ICRS),DE(ICRS)", "1800,2202,1,,10.2,20.2"];
    expect(starsOf(`${ids[0]},RAmdeg,DEmdeg\n${ids[1]},10.1,20.1`)).toMatchObject([
      { id: "1800-2202-1", raDeg: 10.1, epochYear: 2000 },
    ]);
    expect(() => starsOf(ids.join("\n"))).toThrow(/no common epoch/);
  });

  it("turns seconds of time into arcs", () => {
    // 0.002 s is 30 mas on the equator, and 15 at 60°.
    const [star] = starsOf("id,ra,dec,pmra_s_yr,pmdec_arcsec_yr\nA,10,60,0.002,-0.04\n");
    expect(star.properMotion).toEqual({ raMasYr: expect.closeTo(15, 10), decMasYr: -40 });
  });

  it("refuses a unit it does not know, and motions too small to be the usual one", () => {
    expect(() =>
      starsOf(
        vizier([
          ["HR", "", "", "1"],
          ["RAJ2000", "deg", "", "1"],
          ["DEJ2000", "grad", "", "1"],
        ]),
      ),
    ).toThrow(/is in "grad"/);
    expect(() => starsOf("id,ra,dec,pmra,pmdec\nA,1,1,0.02,0\nB,1,1,-0.01,0\nC,1,1,0.11,0\n")).toThrow(
      /too small for mas\/yr/,
    );
  });

  it.each(["0", "-1.5", ""])("a parallax of %j keeps its proper motion", (parallax) => {
    const star = read({ "stars.csv": column("parallax_mas", () => parallax) }).stars.get("S143");
    expect(star).toMatchObject({ parallaxMas: 0, properMotion: { raMasYr: 19.4, decMasYr: -43.1 } });
  });

  it("a row with no position matters only if it is measured", () => {
    expectSame({ "stars.csv": append("Nova,,,,,,") });
    expect(errors({ "stars.csv": append("Nova,,,,,,"), ...measuring("Nova") })).toEqual(
      messages(/^stars.csv:62: star "Nova" is measured, but has no position/),
    );
  });

  it("an id that a spreadsheet rounded is refused", () => {
    expect(errors(measuring("3.01695E+18"))).toEqual(messages(/rounded by a spreadsheet/));
  });
});

describeWithPublic("star lists and the gazetteer as downloaded", () => {
  // Each value is read off the file's first row.
  it.each([
    [
      "gaia_dr3_archive.ecsv",
      "stars.ecsv",
      "6636090334814214528",
      { epochYear: 2016, raDeg: 280.0002534562339, properMotion: { decMasYr: -6.264602096381666 } },
    ],
    ["gaia_dr3_archive.vot", "stars.vot", "4583627001381815936", { epochYear: 2016, decDeg: 26.50748605871529 }],
    [
      "hip_main_taurus.dat",
      "hip_main.dat",
      "HIP 16181",
      {
        id: "16181",
        epochYear: 1991.25,
        raDeg: 52.11069649,
        parallaxMas: 14.44,
        properMotion: { raMasYr: 0.02, decMasYr: -111.4 },
      },
    ],
    [
      "vizier_gaia_edr3_semicolon.tsv",
      "stars.tsv",
      "2061130375579455744",
      { frame: "ICRS", epochYear: 2016, raDeg: 305.94225359198, properMotion: { raMasYr: -3.13 } },
    ],
    [
      "vizier_bsc5_sexagesimal.tsv",
      "stars.csv",
      "HR 2",
      {
        frame: "FK5",
        epochYear: 2000,
        decDeg: expect.closeTo(-0.503056, 6),
        raDeg: expect.closeTo(1.265833, 6),
        properMotion: { raMasYr: 45, decMasYr: -60 },
      },
    ],
  ])("%s dropped in as %s", (name, savedAs, id, star) => {
    const { stars } = read({ "stars.csv": null, [savedAs]: readFileSync(publicPath("stars", name)), ...measuring(id) });
    expect([...stars.values()]).toMatchObject([star]);
  });

  it.each([
    ["gaia_dr2_result.csv", 300],
    ["gaia_dr3_orion_astroquery.csv", 500],
  ])("%s needs stars.epoch", (name, count) => {
    expect(() => readStarList(publicPath("stars", name))).toThrow(/stars\.epoch/);
    expect(new Set(readStarList(publicPath("stars", name), { epochYear: 2016 }).stars.map(({ id }) => id)).size).toBe(
      count,
    );
  });

  it("the IAU's export answers to names and to the gazetteer's ids", () => {
    const { craters } = read({
      "craters.csv": readFileSync(publicPath("surface", "iau_gazetteer_craters.csv")),
      "lunar-plates.csv": both(swap(/.*crater.*\n/g, ""), append("L1,crater,abbe,,1,1\nL1,crater,786,,2,2")),
    });
    expect(craters).toMatchObject([
      { id: "Abbe", lonDeg: 174.77, latDeg: -57.58, diameterKm: 63.98 },
      { id: "Bobillier" },
    ]);
  });
});

describe("crater lists", () => {
  const names = new Map(cellsOf(CLEAN["craters.csv"]).map(([id, name]) => [id, name]));
  const byName = (spell: (name: string) => string) =>
    column("id", (id, [, kind]) => (kind === "crater" ? spell(names.get(id)!) : id));

  it("measurements may name craters, in any case and without accents", () => {
    expectSame({ "lunar-plates.csv": byName((name) => name.replace("é", "e").toUpperCase()) });
  });

  it.each([{}, { "lunar-plates.csv": byName(String) }])(
    "without craters.csv the gazetteer gives the measured ones",
    (edits) => {
      const [listed, { craters, exposures, inputs }] = [read({}), read({ "craters.csv": null, ...edits })];
      expect(craters.map(({ id, name }) => [id, name])).toEqual(listed.craters.map(({ id, name }) => [id, name]));
      craters.forEach(({ lonDeg }, at) => expect(Math.abs(lonDeg - listed.craters[at].lonDeg)).toBeLessThan(0.3));
      expect(exposures[1].lunarPlate).toEqual(listed.exposures[1].lunarPlate);
      expect(inputs.map(({ name }) => name)).toContain("gazetteer.csv");
    },
  );

  it("a name that two craters share is refused", () => {
    const edits = { "craters.csv": append("1,Bobillier,0,0,1"), "lunar-plates.csv": byName(String) };
    expect(errors(edits)).toEqual(messages(/"Bobillier" fits more than one row/));
  });

  it("an export in west longitudes is turned, and other bodies are left out", () => {
    const list =
      'Feature_Name,Target,Center_Latitude,Center_Longitude,Coordinate_System\nA,Moon,1,350,"+West 0 - 360"\nB,Mars,1,2,+East\n';
    expect(readCraterList(fileWith("export.csv", list)).craters).toMatchObject([{ id: "A", lonDeg: 10 }]);
  });

  it("a crater's own radius is not taken for the Moon's", () => {
    expect(errors({ "craters.csv": swap("diameter_km", "radius_km") })[0]).toMatch(
      /^craters.csv:2: radius_km "6.4" is outside 1700 to 1780/,
    );
  });

  it("every crater of the gazetteer is found by its name", () => {
    const { craters, index } = gazetteerList(new Reading());
    expect(craters.filter(({ name }, item) => index.find(name!) !== item)).toEqual([]);
    expect(craters[index.find("lutke")].name).toBe("Litke (Lütke)");
  });

  it("the shipped gazetteer is read whole", () => {
    const { craters } = readGazetteer();
    expect(craters).toHaveLength(8650);
    expect(craters[1]).toEqual({
      id: "12",
      name: "Abel",
      lonDeg: 85.7762,
      latDeg: -34.6257,
      radiusKm: 1737.4,
      diameterKm: 137.35,
    });
  });
});
