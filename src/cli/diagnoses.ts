// Shows why users' programs failed, for `run` and `solve`.
import type { Diagnosis } from "../runs/diagnosis.js";
import { warn } from "./print.js";

/** A grid of parameters may fail in the same way hundreds of times. */
const MOST_DIAGNOSES = 6;

/** Gives a function that prints the first few diagnoses. */
export function diagnosisPrinter(): (diagnosis: Diagnosis) => void {
  let count = 0;
  return ({ headline, output, cure }) => {
    if (++count === MOST_DIAGNOSES + 1) warn("more algorithms fail; see the summary");
    if (count > MOST_DIAGNOSES) return;
    const quoted = output.map((line) => `| ${line}`);
    warn(headline, [...quoted, cure]);
  };
}
