import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkFolder } from "../../loaders/check.js";
import { describeProblem } from "../../loaders/problems.js";
import { scratchFolders, selenet } from "../support/cli.js";
import { append, both, campaigns, column, type Edits, messages, swap } from "./support.js";

const scratch = scratchFolders();
const { folderWith } = campaigns();

describe("selenet init", () => {
  it("writes a simulated campaign that checks clean and reduces as it stands", () => {
    const folder = join(scratch(), "new", "campaign");
    expect(selenet(["init", folder]).status).toBe(0);
    expect(selenet(["check", folder])).toMatchObject({
      status: 0,
      stdout: "0 errors, 0 warnings, 0 notices. Read 7 exposures, 60 stars, 12 craters (simulated).\n",
    });
    const { status, stdout } = selenet(["reduce", folder, "--out", join(folder, "out")]);
    expect([status, stdout.match(/12 of 12 craters solved/g)?.length]).toEqual([0, 2]);
  });

  it.each(["stars.csv", "Exposures.xlsx"])("writes nothing beside a user's %s", (name) => {
    const folder = scratch();
    writeFileSync(join(folder, name), "mine");
    expect(selenet(["init", folder])).toMatchObject({ status: 1, stderr: expect.stringContaining(name) });
    expect([readdirSync(folder), readFileSync(join(folder, name), "utf8")]).toEqual([[name], "mine"]);
  });
});

describe("selenet check", () => {
  const errorsOf = (edits: Edits) =>
    checkFolder(folderWith(edits))
      .problems.filter(({ severity }) => severity === "error")
      .map(describeProblem);

  it("lists mistakes of the files and of the sky in one run", () => {
    const { status, stdout, stderr } = selenet([
      "check",
      folderWith({
        "campaign.yaml": swap("41.4417", "-41.4417"),
        "star-plates.csv": append("L1,star,Vega,1,1\nL2,star,S143,one,1"),
        "flashes.csv": swap("T19:19", "T20:19"),
      }),
    ]);
    expect([status, stderr]).toEqual([1, ""]);
    expect(stdout.trimEnd().split("\n")).toEqual(
      messages(
        /^error: flashes.csv:2: /,
        /^error: star-plates.csv:86: /,
        /^error: star-plates.csv:87: /,
        /longitude has the wrong sign/,
        /^4 errors/,
      ),
    );
  });

  it("exits 0 on warnings, 1 on a missing folder and 2 on bad usage", () => {
    const warned = selenet(["check", folderWith({ "star-plates.csv": swap(/L1,star.*\n/g, "") })]);
    expect(warned).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^warning: exposures.csv:3: L1 is left out/),
    });
    expect(selenet(["check", join(scratch(), "none")])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/no such folder/),
    });
    expect(selenet(["check"]).status).toBe(2);
  });

  it.each<[string, Edits, RegExp]>([
    ["a wrong time zone", { "campaign.yaml": swap("time:", "time:\n  zone: +03:00") }, /clock is out by \+3 h/],
    ["hours read as degrees", { "stars.csv": column("ra_deg", (cell) => String(Number(cell) / 15)) }, /ra_unit/],
    ["a wrong focal length", { "campaign.yaml": swap("8000", "800") }, /focal_length_mm is 800/],
    ["a date outside the ephemeris", { "exposures.csv": swap("1970-11-18", "1870-11-18") }, /^exposures.csv:2: /],
  ])("finds %s", (_, edits, message) => expect(errorsOf(edits)).toEqual(messages(message)));

  it("opens the files that the settings name, even where a table is bad", () => {
    const settings = both(append("ephemeris: {spk: moon.bsp}"), append("references: [{lola: grid.img}]"));
    expect(errorsOf({ "campaign.yaml": settings, "moon.bsp": "text", "grid.img": "text", "stars.csv": "" })).toEqual(
      messages(/^stars.csv/, /^moon.bsp/, /^grid.img/),
    );
  });
});
