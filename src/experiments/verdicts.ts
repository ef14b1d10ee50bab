import { packageFile } from "../core/package.js";
import { readText } from "../io/input.js";
import type { Table } from "../matrix/matrix.js";
import { splitRows } from "../rows/split.js";
import { CLAIMS, type Evidence } from "./claims.js";
import { isPapersMatrix } from "./paper.js";

/** A claim is reproduced if all its checks pass, partly if some do, and not if none does. */
export const VERDICTS = ["reproduced", "partly reproduced", "not reproduced"] as const;

export type ClaimRow = ReturnType<typeof judgeClaims>[number];

/** The rows of claims.csv. They have a verdict only if the matrix is the paper's. */
export function judgeClaims(table: Table, evidence: Evidence) {
  return Object.entries(CLAIMS).flatMap(([section, claims]) =>
    claims.map(({ id, claim, paper, rule, test }) => {
      const { measured, checks } = test(evidence);
      const judged = verdictOf(checks);
      const verdict = isPapersMatrix(table) ? judged : undefined;
      return { claim, paper, measured, verdict, rule, section: Number(section), id };
    }),
  );
}

/** With no checks, "all pass" would be true with nothing compared, so such a claim is refused. */
export function verdictOf(checks: readonly boolean[]): (typeof VERDICTS)[number] {
  if (checks.length === 0) throw new RangeError("a claim needs at least one check");
  if (checks.every(Boolean)) return "reproduced";
  return checks.some(Boolean) ? "partly reproduced" : "not reproduced";
}

/** The options under which the most of the paper's numbers come out. */
export const CLOSEST_READING = "--reading empty --decimals 2";

/** What a claim gives in another run. */
export type OtherResult = Pick<ClaimRow, "measured" | "verdict">;

/**
 * Each claim's result under the closest reading, by its id. Running it would double the time of `reproduce`, so
 * the file is a copy of that run's claims.csv, and a test holds it to a fresh one.
 */
export function closestReadingResults(): Record<string, OtherResult> {
  const file = packageFile("data/closest-reading-claims.csv");
  const [header, ...rows] = Array.from(splitRows([readText(file)], ",", file), ({ cells }) => cells);
  const [id, measured, verdict] = ["id", "measured", "verdict"].map((name) => header.indexOf(name));
  return Object.fromEntries(
    rows.map((row) => [
      row[id],
      { measured: row[measured], verdict: VERDICTS.find((each) => each === row[verdict]) },
    ]),
  );
}
