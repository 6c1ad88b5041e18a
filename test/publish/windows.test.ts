// The code runs here as on Windows: node:path is path.win32, and the disk takes only paths that start with a drive.
import { unzipSync } from "fflate";
import { afterAll, describe, expect, test, vi } from "vitest";
import { fitsOf } from "../formats/pictures/write.js";

const windows = vi.hoisted(() => {
  /** Windows folders, and the real ones that stand for them. */
  const mounts = new Map<string, string>();
  const real = (path: unknown) => {
    if (typeof path !== "string") return path;
    const mount = [...mounts.keys()].find((folder) => path.startsWith(folder));
    if (!mount || path.includes("%20")) throw new Error(`${path} is no path on Windows`);
    return mounts.get(mount) + path.slice(mount.length).replaceAll("\\", "/");
  };
  const shown = (path: string) => {
    const [folder, target] = [...mounts].find(([, target]) => path.startsWith(target))!;
    return folder + path.slice(target.length).replaceAll("/", "\\");
  };
  const wrapped = (name: string, call: any): any => {
    if (typeof call !== "function" || /^[A-Z]/.test(name)) return call;
    const [paths, givesPath] = [/^(rename|cp|copyFile)/.test(name) ? 2 : 1, /^(realpath|mkdtemp)/.test(name)];
    const wrapper = (...args: unknown[]) => {
      const result = call(...args.map((arg, index) => (index < paths ? real(arg) : arg)));
      return givesPath ? shown(result) : result;
    };
    return Object.assign(wrapper, call.native && { native: wrapped(name, call.native) });
  };
  const disk = async (original: () => Promise<any>) =>
    Object.fromEntries(Object.entries(await original()).map(([name, call]) => [name, wrapped(name, call)]));
  return { mounts, shown, disk };
});
vi.mock("node:path", async (original) => ({ ...(await original<any>()).win32 }));
vi.mock("node:fs", windows.disk);
vi.mock("node:fs/promises", windows.disk);
vi.mock("node:url", async (original) => {
  const url: any = await original();
  const asOnWindows = (href: string) => url.pathToFileURL(windows.shown(url.fileURLToPath(href)), { windows: true });
  return { ...url, fileURLToPath: (href: string) => url.fileURLToPath(asOnWindows(href), { windows: true }) };
});

const fs = await vi.importActual<typeof import("node:fs")>("node:fs");
const url = await vi.importActual<typeof import("node:url")>("node:url");
const { tmpdir } = await import("node:os");
const root = url.fileURLToPath(new URL("../..", import.meta.url)).slice(0, -1);
const scratch = fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/selenet-test-`));
afterAll(() => fs.rmSync(scratch, { recursive: true }));
const [PACKAGE, HOME, SHARE] = ["C:\\Program Files\\селенет #1", "D:\\Мои снимки 月", "\\\\server\\share\\sky data"];
windows.mounts.set(PACKAGE, root).set(HOME, `${scratch}/home`).set(SHARE, `${scratch}/share`);

function write(files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(`${scratch}/${name.replace(/\/[^/]*$/, "")}`, { recursive: true });
    fs.writeFileSync(`${scratch}/${name}`, content);
  }
}

// On Windows itself every other test does this.
describe.skipIf(process.platform === "win32")("with Windows paths", () => {
  test("the package finds itself from its file URL", async () => {
    const { isShipped, nameInside, PACKAGE_ROOT, referencePath } = await import("../../loaders/reference/paths.js");
    expect(PACKAGE_ROOT).toBe(PACKAGE);
    expect(isShipped(referencePath("gazetteer.csv"))).toBe(true);
    const inside = [
      `${HOME}\\a\\b.csv`,
      `d${HOME.slice(1)}\\..c.csv`,
      `${HOME} 2\\b.csv`,
      "E:\\b.csv",
      `${SHARE}\\b.csv`,
    ];
    expect(inside.map((path) => nameInside(HOME, path))).toEqual(["a/b.csv", "..c.csv", null, null, null]);
  });

  test("a campaign with a file on another drive is reduced, written twice and archived under portable names", async () => {
    const { reduceFolder, writeTables } = await import("../../loaders/index.js");
    const { campaignArchive } = await import("../../loaders/publish/archive.js");
    const home = `${scratch}/home/campaign`;
    fs.cpSync(`${root}/data/template`, home, { recursive: true });
    write({
      "share/stars.csv": fs.readFileSync(`${home}/stars.csv`),
      "home/campaign/lists/кратеры.csv": fs.readFileSync(`${home}/craters.csv`),
    });
    for (const name of ["stars", "craters"]) fs.rmSync(`${home}/${name}.csv`);
    fs.appendFileSync(
      `${home}/campaign.yaml`,
      `\nfiles:\n  stars: '${SHARE}\\stars.csv'\n  craters: 'lists\\кратеры.csv'\n`,
    );

    const result = reduceFolder(`${HOME}\\campaign`);
    writeTables(result, `${HOME}\\out 1`, { csv: true });
    const written = writeTables(result, `${HOME}\\out 1`);
    expect(fs.readdirSync(`${scratch}/home/out 1`).sort()).toEqual(written.sort());
    const manifest = fs.readFileSync(`${scratch}/home/out 1/manifest.json`, "utf8");
    const archive = unzipSync(campaignArchive(result));
    for (const text of [manifest, Object.keys(archive).join(), Buffer.from(archive["campaign.yaml"]).toString()]) {
      expect(text).toContain("external/stars.csv");
      expect(text).not.toMatch(/server|Мои|Program Files/);
    }
    expect(Object.keys(archive)).toContain("lists/кратеры.csv");
  });

  test("output in folders of its own is replaced", async () => {
    const { replaceOutput } = await import("../../loaders/publish/replace-output.js");
    for (const name of ["old/deep/a.txt", "new/b.txt"])
      replaceOutput(`${SHARE}\\site`, new Map([[name, "text"]]), { kind: "report" });
    expect(fs.readdirSync(`${scratch}/share/site`, { recursive: true }).sort()).toEqual([
      ".selenet-report.json",
      "new",
      "new/b.txt",
    ]);
  });

  test("pictures are named with forward slashes, and never by a drive", async () => {
    const { gatherSources } = await import("../../loaders/measure/sources/gather.js");
    const frame = (seed: number) => fitsOf(8, [1, 1], [seed], { "DATE-OBS": "2020-03-09T22:00:00", EXPTIME: 1 });
    write({
      "home/ночь/a.fits": frame(1),
      "home/ночь/sub/b.fits": frame(2),
      "home/ночь/images.csv": "file,zone\nsub\\b.fits,Z\n",
      "share/a.fits": frame(3),
    });
    const { sources } = await gatherSources([`${HOME}\\ночь`, `${SHARE}\\a.fits`], {
      site: { longitudeDeg: 1, latitudeDeg: 2, heightM: 3 },
    });
    expect(sources.map(({ name }) => name)).toEqual(["sky data/a.fits", "sub/b.fits", "ночь/a.fits"]);
  });
});
