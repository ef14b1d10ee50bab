import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { decompress } from "fzstd";
import { type Compressors, parquetMetadata, parquetReadObjects, parquetSchema } from "hyparquet";
import { checkLimit } from "../core/limits.js";
import { sheetBelow } from "./header.js";
import type { FilePart } from "./sheet.js";

/** hyparquet brings only Snappy. */
const COMPRESSORS: Compressors = {
  GZIP: (page, length) => gunzipSync(page, { maxOutputLength: length }),
  BROTLI: (page, length) => brotliDecompressSync(page, { maxOutputLength: length }),
  ZSTD: (page, length) => decompress(page, new Uint8Array(length)),
};

/** Reads a Parquet file as a table. It has no lines, so its rows are counted as if a header stood above them. */
export async function readParquet(bytes: Uint8Array, file: string): Promise<FilePart[]> {
  const buffer = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(buffer);
  const headings = parquetSchema(metadata).children.map(({ element }) => element.name);
  checkLimit("values in a file", Number(metadata.num_rows) * headings.length, { file });
  const records = await parquetReadObjects({ file: buffer, metadata, compressors: COMPRESSORS });
  const rows = records.map((record, at) => ({
    line: at + 2,
    cells: headings.map((key) => cellOf(record[key])),
  }));
  const raw = { file, form: "Parquet", decimal: "point", rowsLeftBy: () => rows } as const;
  return [{ name: "", read: () => sheetBelow(raw, { line: 1, cells: headings }) }];
}

function cellOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? "";
  if (typeof value !== "object") return String(value ?? "").trim();
  return value === null
    ? ""
    : JSON.stringify(value, (_, inner) => (typeof inner === "bigint" ? Number(inner) : inner));
}
