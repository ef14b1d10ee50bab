// The files that a path stands for. Reads are synchronous, as a benchmark is thousands of tiny files.
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { checkLimit } from "../core/limits.js";
import { isArchive, isGzip } from "./archive-kinds.js";
import { openInput, orInputError, wholeOf } from "./input.js";
import { walk } from "./walk.js";

/** Hidden files, the litter of file managers and Excel, and documents, which may well quote an instance. */
const NOT_DATA = /^(\.(?!\.?$)|~\$|__MACOSX$|(readme|licen[cs]e|copying)(\.\w+)?$)|\.md$/i;

export interface InputFile {
  /** For messages and names. That of a file in an archive goes on from the archive's. */
  readonly path: string;
  readonly bytes: Buffer;
  /** Whether the user named this very file, and not a folder or archive that holds it. */
  readonly isNamed: boolean;
}

type Skip = (path: string, reason: string) => void;

/** The files at a path, which may be a folder or `-` for standard input, in order of name and as they are stored. */
export function filesAt(path: string, skip: Skip): Iterable<InputFile> {
  const stats = path === "-" ? undefined : orInputError(path, () => statSync(path));
  if (stats?.isDirectory()) return filesIn(path, skip);
  const bytes = stats?.isFile() ? readWhole(path) : wholeOf(openInput(path));
  return [{ path: stats ? path : "stdin", bytes, isNamed: true }];
}

/** The files in an archive, in order of name. Any other file is its own content, less any gzip. */
export async function contentsOf(stored: InputFile, skip: Skip): Promise<Iterable<InputFile>> {
  if (!isGzip(stored.bytes) && !isArchive(stored.bytes)) return [stored];
  const { gunzipped, unpack } = await import("./archive.js");
  const { path, isNamed } = stored;
  const bytes = await gunzipped(stored.bytes, path);
  if (!isArchive(bytes)) return [inputFile(path, bytes, isNamed)];

  const members = (await unpack(bytes, path)).map((member) => ({ ...member, steps: member.path.split("/") }));
  // Joined by the least character, the steps of a path sort as they do in a walk through folders.
  members.sort((a, b) => (a.steps.join("\0") < b.steps.join("\0") ? -1 : 1));
  return members.flatMap(({ steps, bytes }) => {
    const inner = [path, ...steps.filter((step) => step !== "" && step !== ".")].join("/");
    if (!bytes || steps.some((step) => NOT_DATA.test(step))) skip(inner, "not an instance");
    else if (isArchive(bytes) || inner.endsWith(".gz")) skip(inner, "an archive inside an archive");
    else return inputFile(inner, bytes, false);
    return [];
  });
}

function* filesIn(folder: string, skip: Skip): Generator<InputFile> {
  const passOver = (path: string, isRepeat: boolean): void =>
    skip(path, isRepeat ? "a link to a folder already read" : "not an instance");
  for (const path of walk(folder, { ignored: NOT_DATA, skip: passOver }))
    yield { path, bytes: readWhole(path), isNamed: false };
}

function inputFile(path: string, bytes: Buffer, isNamed: boolean): InputFile {
  checkLimit("bytes in a file", bytes.length, { file: path });
  return { path, bytes, isNamed };
}

/** Most instance files fit in this, and are then read without asking for their size. */
const FIRST_READ = Buffer.allocUnsafe(1 << 16);

function readWhole(file: string): Buffer {
  return orInputError(file, () => {
    const descriptor = openSync(file, "r");
    try {
      const length = readSync(descriptor, FIRST_READ, 0, FIRST_READ.length, 0);
      if (length < FIRST_READ.length) return Buffer.from(FIRST_READ.subarray(0, length));
      checkLimit("bytes in a file", fstatSync(descriptor).size, { file });
      return readFileSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}
