const BLOCK = 512;
const [NAME_BYTES, PREFIX_BYTES] = [100, 155];

function headerOf(path: string, size: number): Buffer {
  const cut = Buffer.byteLength(path) > NAME_BYTES ? path.lastIndexOf("/") : -1;
  const [prefix, name] = [path.slice(0, Math.max(cut, 0)), path.slice(cut + 1)];
  if (Buffer.byteLength(name) > NAME_BYTES || Buffer.byteLength(prefix) > PREFIX_BYTES)
    throw new Error(`The name ${path} is too long for a tar file`);
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, "0");
  header.write(name, 0);
  // Mode, owner, group, size, time, blanks for the checksum, and the type of a plain file.
  header.write(
    [octal(0o644, 7), octal(0, 7), octal(0, 7), octal(size, 11), octal(0, 11), `${" ".repeat(8)}0`].join("\0"),
    100,
  );
  header.write("ustar\x0000", 257);
  header.write(prefix, 345);
  header.write(
    `${octal(
      header.reduce((sum, byte) => sum + byte, 0),
      6,
    )}\0`,
    148,
  );
  return header;
}

/** A POSIX ustar archive with no dates or owners, so that the same files give the same bytes. */
export function tarOf(files: readonly (readonly [name: string, bytes: Uint8Array])[]): Buffer {
  const blocks = files.flatMap(([name, bytes]) => [
    headerOf(name, bytes.length),
    bytes,
    Buffer.alloc((BLOCK - (bytes.length % BLOCK)) % BLOCK),
  ]);
  return Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]);
}
