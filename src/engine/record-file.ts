// The format of checkpoints and shards. Numbers in a record are little-endian uint32.
//
//   a line    ensemble-bpp scores <format version> <bytes in the header> <CRC-32 of the header>
//   a header  JSON
//   records   each: MARKER | CRC-32 of the rest | bytes in the key | bytes in the body | key | body
//
// In version 1 all bodies had one length, and a record was: CRC-32 of the rest | its key as a number | body.
import { fstatSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";
import { InputError } from "../core/errors.js";
import { VERSION } from "../core/package.js";
import type { TaskRecord } from "./work.js";

const FORMAT_VERSION = 2;

/** It starts each record, so that reading can go on after damage. */
const MARKER = Buffer.from([0xf5, 0x72, 0x65, 0x63]);
const RECORD_START = 16;
const VERSION_1_RECORD_START = 8;

/** Files are read in pieces of at least this size, as a call for each small record would be slow. */
const PIECE = 1 << 20;

/** A kind of work, such as an evaluation. Its plan is JSON that says what a set of records was made from. */
export interface WorkKind<Plan> {
  /** The command that does such work. */
  readonly name: string;
  /** Says in words why records made for one plan do not serve the other, if they do not. */
  mismatch(found: Plan, expected: Plan): string | undefined;
  /** Makes sense of a header of version 1. */
  fromVersion1?(header: unknown): { plan: Plan; bodyLength: number };
}

/** Part `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface RecordHeader<Plan> {
  readonly kind: string;
  readonly plan: Plan;
  readonly shard?: Shard;
  /** How many records follow. Only a finished shard says, and not in version 1. */
  readonly records?: number;
  /** Of the program that wrote the file. Version 1 has it in the plan. */
  readonly package_version?: string;
}

/** An open file whose header has been read. */
export interface RecordFile<Plan> extends RecordHeader<Plan> {
  readonly descriptor: number;
  /** Where the records start. */
  readonly start: number;
  /** Set in version 1 alone. */
  readonly bodyLength?: number;
}

/** Hears where in the file a record's body lies. */
export type BodyListener = (key: string, position: number, length: number) => void;

/** A header that cannot be read by any version, so its file is of no use to anyone. */
export class DamagedHeader extends InputError {}

export function encodeHeader(header: RecordHeader<unknown>): Uint8Array {
  const json = `${JSON.stringify({ ...header, package_version: VERSION })}\n`;
  return Buffer.from(
    `ensemble-bpp scores ${FORMAT_VERSION} ${Buffer.byteLength(json)} ${crc32(json)}\n${json}`,
  );
}

/**
 * The records one after another, written into `space` if they fit. `found` hears where each body lies in the result.
 */
export function encodeRecords(
  records: readonly TaskRecord[],
  found?: BodyListener,
  space?: Uint8Array,
): Uint8Array {
  const sizeOf = ({ key, body }: TaskRecord): number => RECORD_START + Buffer.byteLength(key) + body.length;
  const size = records.reduce((sum, record) => sum + sizeOf(record), 0);
  const bytes =
    space && size <= space.length
      ? Buffer.from(space.buffer, space.byteOffset, size)
      : Buffer.allocUnsafe(size);
  let start = 0;
  for (const { key, body } of records) {
    const keyLength = bytes.write(key, start + RECORD_START);
    const position = start + RECORD_START + keyLength;
    bytes.set(MARKER, start);
    bytes.writeUInt32LE(keyLength, start + 8);
    bytes.writeUInt32LE(body.length, start + 12);
    bytes.set(body, position);
    bytes.writeUInt32LE(crc32(bytes.subarray(start + 8, position + body.length)), start + 4);
    found?.(key, position, body.length);
    start = position + body.length;
  }
  return bytes;
}

/** Reads the header of an open file. Without a kind, a plan of version 1 is left as it was written. */
export function readRecordHeader<Plan>(
  descriptor: number,
  file: string,
  kind?: WorkKind<Plan>,
): RecordFile<Plan> {
  const read = readerOf(descriptor, 0);
  const line = /^ensemble-bpp scores (\d+) (\d{1,9}) (\d+)\n/.exec(read(0, 64).toString("latin1"));
  if (!line) throw new DamagedHeader("not a file of scores, or damaged at its start", { file });
  const [version, length, checksum] = line.slice(1).map(Number);
  if (version !== 1 && version !== FORMAT_VERSION) {
    const cause = `its format is version ${version}, and this program reads up to ${FORMAT_VERSION}; upgrade it`;
    throw new InputError(cause, { file });
  }
  const json = read(line[0].length, length);
  if (length === 0 || crc32(json) !== checksum) throw new DamagedHeader("its header is damaged", { file });
  const header = JSON.parse(json.toString());
  const migrated = version === 1 && { kind: "evaluate", ...kind?.fromVersion1?.(header) };
  return { ...header, ...migrated, descriptor, start: line[0].length + length };
}

/** Finds the intact records of a file, and says whether they are all that it holds. */
export function scanRecords(
  { descriptor, start, bodyLength }: RecordFile<unknown>,
  found: BodyListener,
): boolean {
  const read = readerOf(descriptor, PIECE);
  const { size } = fstatSync(descriptor);

  /** Returns where the record ends, if it is intact. */
  function takeRecord(at: number): number | undefined {
    const head = read(at, RECORD_START);
    if (head.length < RECORD_START || MARKER.compare(head, 0, MARKER.length) !== 0) return undefined;
    const [checksum, keyLength, length] = [head.readUInt32LE(4), head.readUInt32LE(8), head.readUInt32LE(12)];
    const position = at + RECORD_START + keyLength;
    if (position + length > size) return undefined;
    const record = read(at, position + length - at);
    if (crc32(record.subarray(8)) !== checksum) return undefined;
    found(record.toString("utf8", RECORD_START, RECORD_START + keyLength), position, length);
    return position + length;
  }

  function takeVersion1Record(at: number, length: number): number | undefined {
    const record = read(at, VERSION_1_RECORD_START + length);
    if (record.length < VERSION_1_RECORD_START + length) return undefined;
    if (crc32(record.subarray(4)) !== record.readUInt32LE(0)) return undefined;
    found(`${record.readUInt32LE(4)}`, at + VERSION_1_RECORD_START, length);
    return at + record.length;
  }

  function nextMarker(from: number): number {
    for (let at = from; at < size; at += PIECE) {
      const offset = read(at, PIECE + MARKER.length).indexOf(MARKER);
      if (offset >= 0) return at + offset;
    }
    return size;
  }

  let isWhole = true;
  for (let at = start; at < size; ) {
    const end = bodyLength === undefined ? takeRecord(at) : takeVersion1Record(at, bodyLength);
    isWhole &&= end !== undefined;
    at = end ?? (bodyLength === undefined ? nextMarker(at + 1) : at + VERSION_1_RECORD_START + bodyLength);
  }
  return isWhole;
}

/** Returns a function that gives a range of the file, or as much of it as there is. It reads `ahead` bytes more. */
function readerOf(descriptor: number, ahead: number): (position: number, length: number) => Buffer {
  const { size } = fstatSync(descriptor);
  let piece = Buffer.alloc(0);
  let start = 0;
  return (position, length) => {
    const end = Math.max(position, Math.min(position + length, size));
    if (position < start || end > start + piece.length) {
      piece = Buffer.allocUnsafe(Math.max(0, Math.min(length + ahead, size - position)));
      piece = piece.subarray(0, readSync(descriptor, piece, 0, piece.length, position));
      start = position;
    }
    return piece.subarray(position - start, end - start);
  };
}
