// No reading of a script can find all the code that it loads. So we point out code near it that is newer than
// its saved runs, and the user decides whether that matters.
import { basename, dirname, relative } from "node:path";
import type { Warn } from "../core/progress.js";
import { shellWord } from "../core/shell.js";
import { walk } from "../io/walk.js";
import { firstAndMore } from "./experiment.js";
import type { NamedFiles } from "./named-files.js";
import { statsOf } from "./paths.js";
import type { Run } from "./plan.js";
import { CODE, findProgram, INTERPRETER, isProgram } from "./programs.js";
import type { RunRecord } from "./record.js";
import type { Runner } from "./runner.js";

/** Hidden files, caches and installed packages. */
const NOT_OWN = /^\.|^(__pycache__|node_modules|site-packages)$/;

/** Beside scripts, these are code too: sources that are compiled, models, and libraries. */
const OTHER_CODE = /\.([ch](pp)?|cc|cu|pyx|rs|go|hs|ml|cs|kt|scala|f90|php|pm|m|mzn|so|dylib|class)$/;

const isCode = (file: string): boolean => CODE.test(file) || OTHER_CODE.test(file);

/** A script may lie in a home folder, so the search has an end. */
const MOST_FILES = 50_000;

/** So many of the files are named. */
const MOST_NAMED = 5;

export function warnOfNewerCode(
  { named, hasher }: Runner,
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
    for (const folder of codeFoldersOf(named[algorithm])) {
      if (!code.has(folder)) code.set(folder, codeIn(folder, out));
      for (const [file, changed] of code.get(folder) ?? []) {
        // A file that is hashed is already followed exactly.
        if (changed <= started || hasher.hasHashed(file)) continue;
        files.add(relative("", file));
        algorithms.add(named[algorithm].command);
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

/** The user's own code is beside the scripts and programs that the command names, but for those that are installed. */
function codeFoldersOf({ command: { words, folder }, places }: NamedFiles): Set<string> {
  const isInstalled = (path: string): boolean =>
    /^\/(usr|s?bin)\//.test(path) || findProgram(basename(path), folder) === path;
  const files = places.filter(
    (path) => (isProgram(path) || (isCode(path) && statsOf(path))) && !isInstalled(path),
  );
  // With `python -c` or `python -m`, the code is in the working folder.
  const isInline = INTERPRETER.test(basename(words[0])) && (files.length === 0 || words.includes("-m"));
  return new Set([...files.map(dirname), ...(isInline ? [folder] : [])]);
}

function codeIn(folder: string, out: string): [file: string, changed: number][] {
  const found: [string, number][] = [];
  let count = 0;
  for (const file of walk(folder, { ignored: NOT_OWN, except: out, isLenient: true })) {
    if (++count > MOST_FILES) break;
    if (isCode(file)) found.push([file, statsOf(file)?.mtimeMs ?? 0]);
  }
  return found;
}
