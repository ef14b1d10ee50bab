import { createRequire } from "node:module";
import { createGunzip } from "node:zlib";
import type { ArchiveReader, LibarchiveWasm } from "libarchive-wasm";
import { withCure } from "../core/address-space.js";
import { InputError, messageOf } from "../core/errors.js";
import { checkLimit, type LIMITS } from "../core/limits.js";
import { archiveKindOf, isGzip } from "./archive-kinds.js";

const UNPACKED = "bytes unpacked from an archive";
const CHUNK = 1 << 20;

/** A file in an archive. Its path is only ever a label: nothing is unpacked to the disk. */
export interface Member {
  readonly path: string;
  /** Left out for a link or a device. */
  readonly bytes?: Buffer;
}

export interface UnpackOptions {
  /** Only files whose paths match are unpacked. */
  readonly only?: RegExp;
  /** The limit on their sizes together. */
  readonly limit?: keyof typeof LIMITS;
}

const require = createRequire(import.meta.url);
let library: Promise<LibarchiveWasm> | undefined;

/** Undoes gzip, if the bytes are in it. libarchive could, but it does not verify gzip's checksum. */
export async function gunzipped(bytes: Buffer, file: string): Promise<Buffer> {
  if (!isGzip(bytes)) return bytes;
  const inflate = async (take: (chunk: Buffer, at: number) => void): Promise<number> => {
    let length = 0;
    try {
      for await (const chunk of createGunzip({ chunkSize: CHUNK }).end(bytes)) {
        checkLimit(UNPACKED, length + chunk.length, { file });
        take(chunk, length);
        length += chunk.length;
      }
    } catch (error) {
      throw error instanceof InputError ? error : damaged(messageOf(error), file);
    }
    return length;
  };
  // The first pass only counts. Keeping its chunks and joining them would take twice the memory.
  const result = Buffer.allocUnsafe(await inflate(() => {}));
  await inflate((chunk, at) => chunk.copy(result, at));
  return result;
}

/** Returns all the files of an archive. If any is damaged it throws, so that none goes missing in silence. */
export async function unpack(bytes: Buffer, file: string, options: UnpackOptions = {}): Promise<Member[]> {
  const kind = archiveKindOf(bytes);
  if (kind?.isWhole?.(bytes) === false) throw damaged("a part is missing or wrong", file);

  // `import` would first scan the whole of this CommonJS package for its exports.
  const { ArchiveReader, libarchiveWasm }: typeof import("libarchive-wasm") = require("libarchive-wasm");
  library ??= libarchiveWasm({ printErr: () => {} });
  const wasm = await library.catch((error) => Promise.reject(withCure(error)));
  let reader: ArchiveReader | undefined;
  try {
    reader = new ArchiveReader(wasm, new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length));
    const members = readMembers(reader, kind?.paths?.(bytes) ?? [], file, options);
    reader.free();
    return members;
  } catch (error) {
    library = undefined; // After a fault, its memory cannot be trusted.
    if (error instanceof InputError) throw error;
    // When it cannot open an archive at all, the wrapper's message is empty or junk.
    throw damaged((reader && messageOf(error).trim()) || "it cannot be read", file);
  }
}

function readMembers(
  reader: ArchiveReader,
  listed: readonly string[],
  file: string,
  { only = /^/, limit = UNPACKED }: UnpackOptions,
): Member[] {
  const members: Member[] = [];
  let count = 0;
  let total = 0;
  for (const entry of reader.entries()) {
    // This build of libarchive garbles or drops a path that is not ASCII, so our own listing comes first.
    const path = listed[count++] || entry.getPathname() || `entry-${count}`;
    if (entry.isEncrypted()) throw new InputError("the archive has a password; unpack it first", { file });
    if (entry.getFiletype() === "Directory" || !only.test(path)) continue;
    if (entry.getFiletype() !== "File" || entry.getHardlinkTarget()) {
      members.push({ path });
      continue;
    }
    checkLimit(limit, total + (entry.getSize() >>> 0), { file });
    // The declared size may be false or cut to 32 bits, and the checksum is verified only at the very end.
    const chunks: Uint8Array[] = [];
    for (let chunk = reader.readData(CHUNK); chunk.length > 0; chunk = reader.readData(CHUNK)) {
      chunks.push(new Uint8Array(chunk.buffer));
      total += chunk.length;
      checkLimit(limit, total, { file });
    }
    members.push({ path, bytes: Buffer.concat(chunks) });
  }
  // The wrapper ends the listing at a fault just as it does at the end. Only the error text tells them apart.
  const fault = reader.libarchive.error_string(reader.archive);
  if (fault || count < listed.length) throw new Error(fault || "files are missing");
  return members;
}

function damaged(cause: string, file: string): InputError {
  return new InputError(`the archive is cut short, damaged or of an unsupported kind (${cause})`, { file });
}
