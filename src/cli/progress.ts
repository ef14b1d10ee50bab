import type { Progress } from "../core/progress.js";
import type { CommonOptions } from "./options.js";
import { printable } from "./print.js";

/** Runs the work under a progress bar, if stderr is a terminal. */
export async function withProgress<Result>(
  options: CommonOptions,
  label: string,
  work: (progress: Progress) => Result | Promise<Result>,
): Promise<Result> {
  if (options.quiet || !process.stderr.isTTY) return work(() => {});

  const { Format, SingleBar } = (await import("cli-progress")).default;
  const bar = new SingleBar({
    format: "{stage} [{bar}] {value}/{total}  ETA {eta_formatted}  {note}",
    // Until something is done the library's estimate is a word, which it would print garbled.
    formatTime: (seconds, ...style) =>
      Number.isFinite(seconds) ? Format.TimeFormat(seconds, ...style) : "?",
    barsize: 20,
    etaBuffer: 1000,
    clearOnComplete: true,
    // Cut long lines and leave the terminal's own wrapping on: a killed run could not restore it.
    linewrap: true,
  });
  let shown: string | undefined;
  try {
    return await work((done, total, note = "", stage = label) => {
      if (stage !== shown) {
        bar.stop();
        bar.start(total, done, { stage, note: "" });
        shown = stage;
      }
      bar.setTotal(total);
      bar.update(done, { note: printable(note) });
    });
  } finally {
    bar.stop();
  }
}
