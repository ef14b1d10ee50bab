// Shows why users' programs failed, for `run` and `solve`.
import type { Diagnosis } from "../runs/diagnosis.js";
import { printable, warn } from "./print.js";

/** A grid of parameters may fail in the same way hundreds of times. */
const MOST_DIAGNOSES = 6;

/** Warns on lines of its own, even while a progress bar is showing. */
export function warnOverBar(message: string, details: readonly string[] = []): void {
  const steer = (code: string): boolean => process.stderr.isTTY && process.stderr.write(code);
  steer("\r\x1b[K"); // Clears the bar's line.
  warn(message);
  for (const line of details) console.error(`  ${printable(line)}`);
  steer("\x1b7"); // The bar ends by going back to the saved place, which must now be below the warning.
}

/** Gives a function that prints the first few diagnoses. */
export function diagnosisPrinter(): (diagnosis: Diagnosis) => void {
  let count = 0;
  return ({ headline, output, cure }) => {
    if (++count === MOST_DIAGNOSES + 1) warnOverBar("more algorithms fail; see the summary");
    if (count > MOST_DIAGNOSES) return;
    const quoted = output.map((line) => `| ${line}`);
    warnOverBar(headline, [...quoted, cure]);
  };
}
