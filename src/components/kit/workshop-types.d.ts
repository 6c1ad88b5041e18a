// What the components in src/ are given when a page is run in Node, in place of what a browser would fetch and decode.
// A declaration file, so that loaders/ can import it without compiling src/.

/** The parts of an Arrow table that the pages read. */
export interface ArrowTable {
  numRows: number;
  schema: { fields: { name: string; type: object }[] };
  getChildAt(index: number): (Iterable<unknown> & { nullCount: number; toArray(): ArrayLike<unknown> }) | null;
}

export interface Database {
  /** Lets queries name a file of the site, and returns its size in bytes. */
  register(file: string): Promise<number>;
  query(text: string): Promise<ArrowTable>;
}

/** Part of a picture, in its own whole pixels, and the factor by which it may be shrunk. */
export interface Crop {
  left: number;
  top: number;
  width: number;
  height: number;
  scale: number;
}

export interface Workshop {
  database: Database;
  /** A picture of the site as a data URL. */
  picture(address: string, crop: Crop | null): Promise<string>;
  /** Notes files that the page's first view reads, which a browser can then fetch while DuckDB starts. */
  expect(addresses: readonly string[]): void;
  /** Adds a file to the site. `content` is called once the whole page has run. */
  keep(address: string, content: () => Promise<string | Element>): void;
}
