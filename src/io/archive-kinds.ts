// Tells archives from other files by their first bytes, and checks that they are whole.

interface ArchiveKind {
  /** What the first bytes look like, read as Latin-1. */
  readonly starts: (head: string) => boolean;
  /** libarchive takes some cut or damaged archives for ones that simply end there, so we check for ourselves. */
  readonly isWhole?: (bytes: Buffer) => boolean;
  /** The paths of all entries, in the order in which they are stored. */
  readonly paths?: (bytes: Buffer) => string[];
}

const TAR_BLOCK = 512;
const ZIP_END = { mark: "PK\x05\x06", length: 22 };
const ZIP_ENTRY = { mark: "PK\x01\x02", length: 46 };

const KINDS: Record<string, ArchiveKind> = {
  zip: {
    starts: (head) => head.startsWith("PK\x03\x04") || head.startsWith(ZIP_END.mark),
    isWhole: isWholeZip,
    paths: zipPaths,
  },
  rar4: {
    starts: (head) => head.startsWith("Rar!\x1a\x07\x00"),
    isWhole: isWholeRar4,
  },
  rar5: {
    starts: (head) => head.startsWith("Rar!\x1a\x07\x01"),
    isWhole: (bytes) => bytes.subarray(-20).includes("\x03\x05\x04\x00"),
  },
  tar: {
    starts: (head) => head.startsWith("ustar", 257) && head.includes("\0"),
    isWhole: (bytes) => bytes.subarray(-TAR_BLOCK).every((byte) => byte === 0),
  },
  "7z": { starts: (head) => head.startsWith("7z\xbc\xaf\x27\x1c") },
  "tar.xz": { starts: (head) => head.startsWith("\xfd7zXZ\0") },
  "tar.bz2": { starts: (head) => /^BZh\d1AY&SY/.test(head) },
};

export function archiveKindOf(bytes: Buffer): ArchiveKind | undefined {
  const head = bytes.toString("latin1", 0, TAR_BLOCK);
  return Object.values(KINDS).find((kind) => kind.starts(head));
}

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Spreadsheets and other office documents are zips too, but not ones to look into. */
export function isArchive(bytes: Buffer): boolean {
  const isDocumentPart = (path: string): boolean => path === "[Content_Types].xml" || path === "mimetype";
  const kind = archiveKindOf(bytes);
  return kind !== undefined && !kind.paths?.(bytes).some(isDocumentPart);
}

/** Follows the blocks to the one that marks the end. libarchive skips the checksum of a file stored as it is. */
function isWholeRar4(bytes: Buffer): boolean {
  const { crc32 } = process.getBuiltinModule("node:zlib"); // Importing it would slow the start of every command.
  const [FILE, END, HAS_DATA, STORED, SHORTEST] = [0x74, 0x7b, 0x8000, 0x30, 7];
  for (let at = 0; at + SHORTEST <= bytes.length; ) {
    if (bytes[at + 2] === END) return true;
    const header = bytes.subarray(at, at + Math.max(SHORTEST, bytes.readUInt16LE(at + 5)));
    const length = header.length >= 11 && header.readUInt16LE(3) & HAS_DATA ? header.readUInt32LE(7) : 0;
    at += header.length + length;
    const isStored = header[2] === FILE && header[25] === STORED;
    if (isStored && crc32(bytes.subarray(at - length, at)) !== header.readUInt32LE(16)) return false;
  }
  return false;
}

/** The directory must list as many entries as the end record says. Zip64 is left to libarchive. */
function isWholeZip(bytes: Buffer): boolean {
  const end = zipEnd(bytes);
  const isZip64 = bytes.toString("latin1", end - 20, end - 16) === "PK\x06\x07";
  return end >= 0 && (isZip64 || zipPaths(bytes).length === bytes.readUInt16LE(end + 10));
}

function zipEnd(bytes: Buffer): number {
  return bytes.length < ZIP_END.length ? -1 : bytes.lastIndexOf(ZIP_END.mark, -ZIP_END.length);
}

/** Walks a zip's central directory. It gives no paths if that is not where the end record says, as in Zip64. */
function zipPaths(bytes: Buffer): string[] {
  const end = zipEnd(bytes);
  const entries: { offset: number; path: string }[] = [];
  let at = end < 0 ? 0 : bytes.readUInt32LE(end + 16);
  while (at + ZIP_ENTRY.length <= end && bytes.toString("latin1", at, at + 4) === ZIP_ENTRY.mark) {
    const [pathLength, extra, comment] = [28, 30, 32].map((field) => bytes.readUInt16LE(at + field));
    const start = at + ZIP_ENTRY.length;
    const path = bytes.toString("utf8", start, start + pathLength).replaceAll("\\", "/");
    entries.push({ offset: bytes.readUInt32LE(at + 42), path });
    at = start + pathLength + extra + comment;
  }
  return entries.sort((a, b) => a.offset - b.offset).map(({ path }) => path);
}
