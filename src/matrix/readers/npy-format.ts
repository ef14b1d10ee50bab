// NumPy's format, as numpy.lib.format describes it: a magic string, two bytes of version, the length of the
// header, a header that is a Python dictionary, and then the values.
import { endianness } from "node:os";
import { InputError } from "../../core/errors.js";
import { checkLimit } from "../../core/limits.js";
import type { Input } from "../../io/input.js";

export const NPY_MAGIC = "\x93NUMPY";

const TYPES = {
  f8: Float64Array,
  f4: Float32Array,
  i8: BigInt64Array,
  i4: Int32Array,
  i2: Int16Array,
  i1: Int8Array,
  u8: BigUint64Array,
  u4: Uint32Array,
  u2: Uint16Array,
  u1: Uint8Array,
  b1: Uint8Array,
};

interface Header {
  readonly type: keyof typeof TYPES;
  readonly needsSwap: boolean;
  readonly isFortran: boolean;
  readonly shape: readonly number[];
  /** Where the values start. */
  readonly start: number;
}

/** Reads `count` values from the `first`, in the order of the file. */
export function readValues(
  { read }: Input,
  { type, needsSwap, start }: Header,
  first: number,
  count: number,
): Float64Array {
  const size = TYPES[type].BYTES_PER_ELEMENT;
  // The copy is aligned, and ours to change.
  const bytes = Buffer.from(new Uint8Array(read(start + first * size, count * size)).buffer);
  if (needsSwap && size > 1) bytes[`swap${(8 * size) as 16 | 32 | 64}`]();
  const array = new TYPES[type](bytes.buffer as ArrayBuffer, bytes.byteOffset, count);
  return array instanceof Float64Array ? array : Float64Array.from<number | bigint>(array, Number);
}

export function readNpyHeader({ file, size, read }: Input): Header {
  const refuse = (cause: string): InputError => new InputError(cause, { file });
  const opening = read(0, 12);
  if (opening.length < 12) throw refuse("the file is cut short");
  const version = opening[6];
  if (version < 1 || version > 3) {
    throw refuse(`.npy version ${version} is unknown; versions 1 to 3 are read`);
  }
  const lengthBytes = version === 1 ? 2 : 4;
  const length = opening.readUIntLE(8, lengthBytes);
  const text = read(8 + lengthBytes, Math.min(length, 1 << 16)).toString("latin1");
  const field = (key: string, value: string) =>
    new RegExp(`["']${key}["']\\s*:\\s*${value}`).exec(text)?.slice(1);

  const [order] = field("fortran_order", "(True|False)") ?? [];
  const [dimensions] = field("shape", "\\(([\\d\\s,L]*)\\)") ?? [];
  if (order === undefined || dimensions === undefined) throw refuse("the .npy header is damaged");
  const [byteOrder, type = ""] = field("descr", `["']([<>|=]?)([a-z]\\d)["']`) ?? [];
  if (!Object.hasOwn(TYPES, type)) throw refuse("the array's type is not read; save it with .astype(float)");
  const shape = (dimensions.match(/\d+/g) ?? []).map(Number);
  if (shape.length !== 2 || shape.includes(0)) {
    throw refuse(`the array has shape (${shape.join(", ")}); expected (instances, algorithms)`);
  }
  checkLimit("cells in a matrix", shape[0] * shape[1], { file });

  const start = 8 + lengthBytes + length;
  const expected = start + shape[0] * shape[1] * Number(type[1]);
  if (size !== expected) {
    throw refuse(`shape (${shape.join(", ")}) needs ${expected} bytes, but the file has ${size}`);
  }
  const needsSwap = byteOrder === (endianness() === "LE" ? ">" : "<");
  return { type: type as Header["type"], needsSwap, isFortran: order === "True", shape, start };
}
