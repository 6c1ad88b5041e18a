import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { download } from "../../loaders/verify/download/download.js";
import { scratchFolders } from "../support/cli.js";

const scratch = scratchFolders();
const list = (...names: string[]) => JSON.stringify({ generator: "selenet", outputs: names.map((name) => ({ name })) });
const SITE = {
  "data/manifest.json": list("catalogue.parquet"),
  "data/catalogue.parquet": "table",
  "data/campaign.zip": "campaign",
  "index.html": `<a href="./my%20notes.html?x=1#y"></a><a href="../outside.html"></a><a href="/moonlight/a.html"></a>
    <link href="style/a.css"><script>import "./lib/a.js"</script>`,
  "my notes.html": '<a href="höhen.html">',
  "höhen.html": "heights",
  "style/a.css": "src: url(fonts/a.woff2)",
  "style/fonts/a.woff2": "font",
  "lib/a.js": 'import "../lib/b.js"',
  "lib/b.js": "script",
};

/** Serves `files` under /moon/. A number is a status, and an object a redirect. */
async function host(files: Record<string, string | number | { to: string } | undefined>) {
  const asked: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    asked.push(url);
    const file = files[decodeURIComponent(url).replace("/moon/", "")] ?? 404;
    if (typeof file === "string") response.end(file);
    else if (typeof file === "number") response.writeHead(file).end();
    else response.writeHead(301, { location: file.to }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { asked, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/moon` };
}

const contentsOf = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => statSync(join(folder, name)).isFile() && name !== ".selenet-download.json")
      .map((name) => [name.replaceAll("\\", "/"), readFileSync(join(folder, name), "utf8")]),
  );

test.each(["", "/", "/reproduce.html?sql=1#commands"])(
  "from a host that hides the list of files, /moon%s gives what is linked, and asks for nothing outside",
  async (ending) => {
    const [{ address, asked }, out] = [await host({ ...SITE, ".selenet-report.json": 403 }), scratch()];
    const { problems } = await download(address + ending, out);
    expect(contentsOf(out)).toEqual(SITE);
    expect(problems.map(({ severity }) => severity)).toEqual(["notice"]);
    expect(asked.filter((url) => !url.startsWith("/moon/"))).toEqual([]);
  },
);

test("the list gives the files that nothing links to, one that is not served is named, and the user's own stay", async () => {
  const record = list("lib/engine.wasm", "lost.svg", ".nojekyll", ".selenet-tables-1/journal");
  const more = { ".selenet-report.json": record, "lib/engine.wasm": "engine" };
  const redirected = {
    "höhen.html": { to: "h%C3%B6hen" },
    höhen: "heights",
    ".selenet-tables-1/journal": "not copied",
  };
  const [{ address }, out] = [await host({ ...SITE, ...more, ...redirected }), scratch()];
  writeFileSync(join(out, "mine.txt"), "mine");
  const { problems } = await download(address, out);
  expect(contentsOf(out)).toEqual({ ...SITE, ...more, "mine.txt": "mine" });
  expect(problems).toMatchObject([{ severity: "error", source: { file: `${address}/lost.svg` } }]);
});

test.each([
  [{ "data/manifest.json": undefined }, "no report of selenet's is served here"],
  [{ "data/manifest.json": "<html>" }, "no report of selenet's is served here"],
  [{ "data/manifest.json": list("../../above") }, "leads outside its folder"],
  [{ "lib/b.js": 500 }, "b.js: the host answers 500"],
  [{ "index.html": { to: "/elsewhere/" } }, "outside the address given"],
  [{ "index.html": { to: "index.html" } }, "in a circle"],
])("a host with %j is refused, and nothing is written", async (fault, cause) => {
  const [{ address, asked }, out] = [await host({ ...SITE, ...fault }), join(scratch(), "copy")];
  await expect(download(address, out)).rejects.toThrow(cause);
  expect(existsSync(out)).toBe(false);
  expect(asked.filter((url) => !url.startsWith("/moon/"))).toEqual([]);
});

test("the placeholder of the printed command is no address", async () => {
  await expect(download("ADDRESS", scratch())).rejects.toThrow("ADDRESS: expected the address of a report");
});
