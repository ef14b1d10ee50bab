import { type Cell, csvLines } from "../io/csv.js";
import type { InstancePacking } from "../packing/pack-items.js";

/** Rows are written a batch at a time, so that millions need not be held at once. */
const ROWS_IN_A_BATCH = 1000;

/** A row for each item. The columns `kerf` and `group` are there only if a packing has one. */
export function* binsCsv(packings: readonly InstancePacking[]): Generator<string> {
  const hasKerf = packings.some(({ kerf }) => kerf);
  const hasGroups = packings.some(({ instance }) => instance.group);
  const extras = (kerf: Cell, group: Cell): Cell[] => [
    ...(hasKerf ? [kerf] : []),
    ...(hasGroups ? [group] : []),
  ];
  let rows: Cell[][] = [["instance", "bin", "id", "size", ...extras("kerf", "group")]];
  for (const { instance, bins, kerf = 0 } of packings) {
    const name = withoutControls(instance.name);
    const rest = extras(kerf, withoutControls(Object.values(instance.group ?? {}).join("/")));
    let bin = 0;
    for (const { items } of bins) {
      bin++;
      for (const { id, size } of items) {
        if (rows.push([name, bin, withoutControls(id), size, ...rest]) < ROWS_IN_A_BATCH) continue;
        yield csvLines(rows);
        rows = [];
      }
    }
  }
  yield csvLines(rows);
}

/** The CSV is often printed to a terminal, which would obey control characters. Tabs and line ends are safe. */
function withoutControls(name: string): string {
  return name.replace(/[^\P{Cc}\t\n]/gu, " ");
}
