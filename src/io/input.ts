import { closeSync, openSync, readSync, statSync } from "node:fs";
import { codeOf, InputError, messageOf, whenReady } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { decodeText, utf16Of } from "./text.js";

/** Small enough to stay in the cache, and for the garbage collector to reuse its memory. */
const CHUNK = 1 << 16;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "expected a file, found a folder",
  EACCES: "no permission to read it",
};

/** A file that is read a part at a time, and as often as needed, so that it need not fit in memory. */
export interface Input {
  readonly file: string;
  readonly size: number;
  /** These bytes, or as many as there are. They may be put in `spare`, which saves an allocation. */
  read(start: number, length: number, spare?: Buffer): Buffer;
}

/** Opens a file, a pipe, or `-` for standard input. */
export function openInput(file: string): Input {
  const stats = file === "-" ? undefined : orInputError(file, () => statSync(file));
  if (!stats?.isFile()) {
    const bytes = orInputError(file, () => drain(stats ? openSync(file, "r") : 0, file));
    return inputOf(bytes, file);
  }
  const read = (start: number, length: number, spare?: Buffer): Buffer => {
    const count = Math.max(0, Math.min(length, stats.size - start));
    const bytes = spare && spare.length >= count ? spare.subarray(0, count) : Buffer.allocUnsafeSlow(count);
    const descriptor = orInputError(file, () => openSync(file, "r"));
    try {
      if (readSync(descriptor, bytes, { position: start }) === bytes.length) return bytes;
      throw new InputError("the file changed while it was being read", { file });
    } finally {
      closeSync(descriptor);
    }
  };
  return { file, size: stats.size, read };
}

/** Reads a pipe to its end. */
function drain(descriptor: number, file: string): Buffer {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK);
  for (let length = -1, size = 0; length !== 0; ) {
    length = whenReady(() => readSync(descriptor, chunk));
    chunks.push(Buffer.from(chunk.subarray(0, length)));
    size += length;
    checkLimit("bytes from a pipe", size, { file });
  }
  if (descriptor !== 0) closeSync(descriptor);
  return Buffer.concat(chunks);
}

/** Bytes that are in memory already. */
export function inputOf(bytes: Uint8Array, file: string): Input {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return { file, size: bytes.length, read: (start, length) => buffer.subarray(start, start + length) };
}

/** All the bytes, for a form that cannot be read a part at a time. */
export function wholeOf({ file, size, read }: Input): Buffer {
  checkLimit("bytes in a file", size, { file });
  return read(0, size);
}

/** Makes a call that reads `file`, and blames the input if it fails. */
export function orInputError<Result>(file: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(CAUSES[codeOf(error) ?? ""] ?? messageOf(error), { file });
  }
}

/** The bytes of the inputs, one after another. A chunk lasts until the next is asked for. */
export function* chunksOf(...inputs: Input[]): Generator<Buffer> {
  const spare = Buffer.allocUnsafeSlow(4 * CHUNK);
  for (const { size, read } of inputs) {
    for (let start = 0; start < size; start += spare.length) yield read(start, spare.length, spare);
  }
}

/** The decoded text, in pieces that end at line ends. It can be walked more than once. */
export function textOf(input: Input): Iterable<string> {
  const { file, size, read } = input;
  // In UTF-16 a byte of 10 need not be a line end, so such a file is one piece.
  if (utf16Of(read(0, 4))) return [decodeText(wholeOf(input), file)];
  const spare = Buffer.allocUnsafeSlow(Math.min(size, CHUNK));
  function* pieces(): Generator<string> {
    for (let start = 0, from = 0; from < size; from += CHUNK) {
      const bytes = read(from, CHUNK, spare);
      // A last CR is passed over, since an LF may follow it.
      const end =
        from + CHUNK >= size ? bytes.length : bytes.lastIndexOf(10) + 1 || bytes.lastIndexOf(13, -2) + 1;
      checkLimit("bytes in a line", from - start, { file });
      if (end === 0) continue;
      yield decodeText(start === from ? bytes.subarray(0, end) : read(start, from + end - start), file);
      start = from + end;
      from = start - CHUNK;
    }
  }
  return { [Symbol.iterator]: pieces };
}

/** The whole decoded text of a small file. */
export function readText(file: string): string {
  return decodeText(wholeOf(openInput(file)), file);
}
