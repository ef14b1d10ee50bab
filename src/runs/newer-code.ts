// No reading of a script can find all the code that it loads. So we point out code near it that is newer than
// its saved runs, and the user decides whether that matters.
import { relative } from "node:path";
import type { Warn } from "../core/progress.js";
import { shellWord } from "../core/shell.js";
import { walk } from "../io/walk.js";
import { firstAndMore } from "./experiment.js";
import { statsOf } from "./paths.js";
import type { Run } from "./plan.js";
import { CODE } from "./programs.js";
import type { RunRecord } from "./record.js";
import type { Runner } from "./runner.js";

/** Hidden files, caches and installed packages. */
const NOT_OWN = /^\.|^(__pycache__|node_modules|site-packages)$/;

const LIBRARY = /\.(so|dylib|class)$/;

/** A script may lie in a home folder, so the search has an end. */
const MOST_FILES = 50_000;

/** So many of the files are named. */
const MOST_NAMED = 5;

export function warnOfNewerCode(
  { experiment, named, hasher }: Runner,
  runs: readonly Run[],
  reused: ReadonlyMap<string, RunRecord>,
  out: string,
  warn: Warn,
): void {
  const oldest = new Map<number, number>();
  for (const { key, algorithm } of runs) {
    const started = reused.get(key)?.started;
    if (started !== undefined) oldest.set(algorithm, Math.min(started, oldest.get(algorithm) ?? Infinity));
  }

  const code = new Map<string, [file: string, changed: number][]>();
  const [files, algorithms] = [new Set<string>(), new Set<{ name: string }>()];
  for (const [algorithm, started] of oldest) {
    for (const folder of named[algorithm].codeFolders()) {
      // A file that is hashed is already followed exactly.
      if (!code.has(folder))
        code.set(
          folder,
          codeIn(folder, out).filter(([file]) => !hasher.hasHashed(file)),
        );
      for (const [file] of code.get(folder)?.filter(([, changed]) => changed > started) ?? []) {
        files.add(relative("", file));
        algorithms.add(experiment.algorithms[algorithm]);
      }
    }
  }
  if (files.size === 0) return;
  const [[file], [{ name }]] = [files, algorithms];
  const more = files.size > MOST_NAMED ? ` and ${files.size - MOST_NAMED} more` : "";
  const cause = `${[...files].slice(0, MOST_NAMED).join(", ")}${more} changed after the reused runs of ${firstAndMore([...algorithms])}`;
  warn(
    `${cause}; if that matters, add --depends ${shellWord(file)}, or --rerun ${shellWord(name)} for this once`,
  );
}

function codeIn(folder: string, out: string): [file: string, changed: number][] {
  const found: [string, number][] = [];
  let count = 0;
  for (const file of walk(folder, { ignored: NOT_OWN, except: out, isLenient: true })) {
    if (++count > MOST_FILES) break;
    if (CODE.test(file) || LIBRARY.test(file)) found.push([file, statsOf(file)?.mtimeMs ?? 0]);
  }
  return found;
}
