import { csvLines } from "../io/csv.js";
import type { Content } from "../io/output.js";
import { WIDEST_NUMBER, writeCells } from "./number-text.js";

/** A matrix that comes one instance at a time, so that it need not fit in memory. */
export interface RowsToWrite {
  readonly algorithms: readonly string[];
  readonly instances: readonly string[];
  /** NumPy's name for the type of the values. */
  readonly type: "<f8" | "<u4";
  /** Each instance's values in turn. A row need only last until the next is asked for. */
  readonly rows: AsyncIterable<Float64Array | Uint32Array>;
}

/** The formats a matrix can be written in, by file extension. */
export const MATRIX_WRITERS = { csv: csvMatrix, npy: npyMatrix } satisfies Record<
  string,
  (rows: RowsToWrite) => Content
>;

export type MatrixFormat = keyof typeof MATRIX_WRITERS;

export const MATRIX_FORMATS = Object.keys(MATRIX_WRITERS) as MatrixFormat[];

/** Rows are gathered into pieces of about this many bytes. A piece lasts until the next is asked for. */
const PIECE = 1 << 20;

async function* csvMatrix({ algorithms, instances, rows }: RowsToWrite): AsyncIterable<string | Uint8Array> {
  yield csvLines([["instance", ...algorithms]]);
  const labels = instances.map((name) => csvLines([[name]]).slice(0, -1));
  const widestLabel = labels.reduce((most, label) => Math.max(most, Buffer.byteLength(label)), 0);
  const piece = Buffer.alloc(PIECE + widestLabel + (algorithms.length + 1) * WIDEST_NUMBER);
  const view = new DataView(piece.buffer);

  let end = 0;
  let instance = 0;
  for await (const row of rows) {
    end += piece.write(labels[instance++], end);
    end = writeCells(view, end, row);
    end += piece.write("\n", end);
    if (end < PIECE) continue;
    yield piece.subarray(0, end);
    end = 0;
  }
  yield piece.subarray(0, end);
}

/** NumPy's format 1.0: the magic, the header's length, a header padded to 64 bytes, then the rows. */
async function* npyMatrix({ algorithms, instances, type, rows }: RowsToWrite): AsyncIterable<Uint8Array> {
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${instances.length}, ${algorithms.length}), }`;
  const piece = Buffer.alloc(PIECE + algorithms.length * Float64Array.BYTES_PER_ELEMENT);
  let end = piece.write(`${`\x93NUMPY\x01\x00\x76\x00${fields}`.padEnd(127)}\n`, "latin1");
  for await (const row of rows) {
    piece.set(new Uint8Array(row.buffer, row.byteOffset, row.byteLength), end);
    end += row.byteLength;
    if (end < PIECE) continue;
    yield piece.subarray(0, end);
    end = 0;
  }
  yield piece.subarray(0, end);
}
