import type { AsyncDuckDB } from "@duckdb/duckdb-wasm";
import type { Database } from "./workshop-types.js";
import { addressOf, metaOf } from "./workshop.js";

const START_LIMIT_S = 120;
const ENGINE = "_lib/duckdb-eh.wasm.gz";
const GZIP_MARK = 0x1f;

const urlOf = (name: string): string => new URL(addressOf(name), document.baseURI).href;

/** Fetches a file of this site whole, which any static server can do. */
async function download(
  name: string,
  request: Promise<Response>,
  read = (response: Response) => response.blob(),
): Promise<Blob> {
  try {
    const response = await request;
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return await read(response);
  } catch (cause) {
    throw new Error(`${name} could not be fetched (${(cause as Error).message})`, { cause });
  }
}

/** The engine packs to a quarter, and not every host compresses. Some have the browser unpack whatever is named .gz. */
async function unpacked(response: Response): Promise<Blob> {
  const [start, whole] = (response.body as ReadableStream<Uint8Array<ArrayBuffer>>).tee();
  const reader = start.getReader();
  const isPacked = (await reader.read()).value?.[0] === GZIP_MARK;
  void reader.cancel().catch(() => undefined);
  return new Response(isPacked ? whole.pipeThrough(new DecompressionStream("gzip")) : whole).blob();
}

/** DuckDB's worker keeps its failures to itself, and the page would wait for ever. This one reports them. */
function startWorker(): { worker: Worker; failure: Promise<never> } {
  const source = `onunhandledrejection = (event) => { throw event.reason; };
    importScripts(${JSON.stringify(urlOf("_lib/duckdb-eh.worker.js"))});`;
  const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  const failure = new Promise<never>((_, reject) => {
    worker.addEventListener("error", ({ message }) => reject(new Error(message || "its worker did not start")));
  });
  return { worker, failure };
}

async function startEngine(wasm: Promise<Blob>): Promise<AsyncDuckDB> {
  if (typeof WebAssembly === "undefined") throw new Error("this browser has WebAssembly switched off");
  const { worker, failure } = startWorker();
  const [duckdb, module] = await Promise.race([Promise.all([import("./duckdb.js"), wasm]), failure]);
  const engine = new duckdb.AsyncDuckDB(new duckdb.VoidLogger(), worker);
  // Browsers compile only what is typed application/wasm, and not every host knows that type.
  const typed = URL.createObjectURL(new Blob([module], { type: "application/wasm" }));
  const late = new Promise<never>((_, reject) => {
    setTimeout(() => reject(new Error(`it did not start in ${START_LIMIT_S} seconds`)), START_LIMIT_S * 1000);
  });
  await Promise.race([engine.instantiate(typed), failure, late]);
  URL.revokeObjectURL(typed);
  await engine.open({ query: { castDecimalToDouble: true } });
  return engine;
}

/** Has host-check.ts say why the page stays as it was built. What waits on the database then waits for good. */
function giveUp({ message }: Error): Promise<never> {
  dispatchEvent(new CustomEvent("selenet-failure", { detail: `DuckDB could not load: ${message.replace(/\.$/, "")}` }));
  return new Promise(() => undefined);
}

/** Starts DuckDB in a worker. */
export function connect(): Database {
  // host-check.ts has asked for it, if the page has a figure.
  const module = download(ENGINE, Reflect.get(window, "selenetEngine") ?? fetch(urlOf(ENGINE)), unpacked);
  const started = startEngine(module)
    .then(async (engine) => ({ engine, connection: await engine.connect() }))
    .catch(giveUp);
  // A table's name is the same in every edition of a report, so the browser must ask whether its copy is current. The
  // tables come after the engine, which then starts while they do.
  const engineCame = module.catch(() => started);
  const fetchTable = async (file: string): Promise<Blob> =>
    download(
      file,
      engineCame.then(() => fetch(urlOf(file), { cache: "no-cache" })),
    );
  const expected: string[] = JSON.parse(metaOf("expected") || "[]");
  const early = new Map(expected.map((file) => [file, fetchTable(file).catch(() => null)]));
  return {
    async register(file) {
      const blob = (await early.get(file)) ?? (await fetchTable(file).catch(giveUp));
      early.delete(file);
      await (await started).engine.registerFileBuffer(file, new Uint8Array(await blob.arrayBuffer()));
      return blob.size;
    },
    query: async (text) => (await started).connection.query(text),
  };
}
