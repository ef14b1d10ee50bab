// Finds which files a command names, and notices when they change.
import { tmpdir } from "node:os";
import { dirname, normalize } from "node:path";
import { placeholderValues } from "./attempt.js";
import { fill, placeholdersIn } from "./command.js";
import type { Algorithm } from "./experiment.js";
import { EMPTY, type Hasher } from "./hasher.js";
import { matchesOf } from "./instance-files.js";
import type { RunSettings } from "./options.js";
import { isWithin, locate, statsOf } from "./paths.js";
import { findProgram, withCodeBehind } from "./programs.js";

/** The hash of each file that a command names, by the text that names it. */
export type Hashes = Readonly<Record<string, string>>;

/** The files that a command writes, each with the hash that it had before, if it was there. */
export type Outputs = readonly (readonly [text: string, hash: string | null])[];

const NO_FILES: Hashes = {};

/** Interpreters add these to a name, as in `python -m pool.solver` and `java Solver`. */
const ENDINGS = [".py", ".js", ".class"];

/** Where a shell's script sends its output. Such a file is no input. */
const REDIRECTION = />>?\s*("[^"]*"|'[^']*'|[^\s;|&)]+)/g;

/** Marks that may stand beside a path in a word, as in `--config=a.ini`, `@args`, Java's `lib/*` or a script for `sh -c`. */
const SEPARATOR = /[\s=,:;|&()<>'"@`]+|\/\*/;

/** Texts that are not hashed: a bare placeholder, and any path in a temporary file or folder of the run. */
const NO_INPUT = /^\{(instance|seed|cutoff|dir|stem)\}$|(?<![${])\{(scratch|output|exit_code)\}/;

/** Among the hashes, a path from `--depends` has this before it, so that no word of a command is taken for it. */
const DECLARED = "--depends ";

/** The files of one command. */
export class NamedFiles {
  /** Texts that name the same file in every run, with the places where that file may be. */
  private readonly fixed = new Map<string, string[]>();
  /** Texts with a placeholder, such as `{instance}.opt`. */
  private readonly varying: string[] = [];
  /** Files that the command writes. Each keeps the hash that it had before, so that writing it changes no key. */
  readonly outputs = new Map<string, string | null>();

  constructor(
    readonly command: Algorithm,
    private readonly hasher: Hasher,
    out: string,
  ) {
    const { words, folder, depends } = command;
    for (const text of new Set(words.flatMap(possiblePathsIn))) {
      if (NO_INPUT.test(text)) continue;
      if (placeholdersIn([text]).length > 0) this.varying.push(text);
      else this.fixed.set(text, this.placesOf(fill(text, new Map()), folder, text === words[0]));
    }
    for (const given of depends.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
      const text = DECLARED + normalize(`${given.path}/.`);
      this.fixed.set(text, [...new Set([...(this.fixed.get(text) ?? []), ...matchesOf(given, out)])]);
    }
  }

  /** The files that every run names. */
  shared(): Promise<Hashes> {
    return this.hashes([...this.fixed]);
  }

  /** The files that only this run names. Folders that hold the instance are left out, as new instances change them. */
  async own(instance: string, repetition: number, settings: RunSettings): Promise<Hashes> {
    if (this.varying.length === 0) return NO_FILES;
    const values = placeholderValues(instance, repetition, settings);
    const paths = this.varying.map((text) => locate(this.command.folder, fill(text, values)));
    return this.hashes(
      paths.map((path, at) => [this.varying[at], isWithin(dirname(instance), path) ? [] : [path]]),
    );
  }

  /** The places that the command's words stand for in every run, and the code behind them. */
  get places(): string[] {
    return [...this.fixed].flatMap(([text, paths]) => (text.startsWith(DECLARED) ? [] : paths));
  }

  /**
   * Of the files that changed during a run, notes those that are the command's output, and returns the others.
   * An output is a file that was absent or empty before. If every run names the same file, it must have appeared
   * during the first complete run. One that appears later was more likely made by the user.
   */
  withoutOutputs(changed: readonly string[], before: Hashes, isFirst: boolean): string[] {
    return changed.filter((text) => {
      const hash = Object.hasOwn(before, text) ? before[text] : null;
      const isOutput =
        text !== "{instance}" && (hash ?? EMPTY) === EMPTY && (isFirst || !this.fixed.has(text));
      if (isOutput) this.outputs.set(text, hash);
      return !isOutput;
    });
  }

  private async hashes(named: readonly [text: string, paths: string[]][]): Promise<Hashes> {
    const entries = [];
    for (const [text, paths] of named) {
      const parts = [];
      for (const path of this.outputs.has(text) ? [] : paths)
        parts.push(await this.hasher.hashOf(path, text.startsWith(DECLARED)));
      const hash = this.outputs.get(text) ?? parts.filter(Boolean).join("+");
      if (hash) entries.push([text, hash]);
    }
    return Object.fromEntries(entries);
  }

  /** The files that a text may stand for. Any word may be a program on the PATH, as in `nice solver`. */
  private placesOf(text: string, folder: string, isFirstWord: boolean): string[] {
    const [path, program] = [locate(folder, text), findProgram(text, folder)];
    if (isFirstWord && program) return withCodeBehind([program], folder);
    // A folder such as . or /tmp changes for all sorts of reasons, which must not make every run happen again.
    if (isWithin(folder, path) || isWithin(tmpdir(), path)) {
      if (this.command.words.includes(text)) this.hasher.ignore(path, `"${text}" is a working folder`);
      return [];
    }
    const stems = [path, locate(folder, text.replace(/(?<=\w)\.(?=\w)/g, "/"))];
    const scripts = stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending));
    return withCodeBehind([path, program ?? path, ...scripts.filter((script) => statsOf(script))], folder);
  }
}

/** Everything in a word that could be a path. */
function possiblePathsIn(word: string): string[] {
  const read = word.replace(REDIRECTION, " ");
  const quoted = [...read.matchAll(/"([^"]+)"|'([^']+)'/g)].map((match) => match[1] ?? match[2]);
  const afterOption = /^(?:-[-\w]+=|-\w|@)(.+)/s.exec(word)?.[1] ?? "";
  return [word, afterOption, ...quoted, ...read.split(SEPARATOR)].filter((text) => text !== "");
}

/** The texts whose files are not the same in both. */
export function differences(some: Hashes, others: Hashes): string[] {
  return Object.keys({ ...some, ...others }).filter((text) => some[text] !== others[text]);
}
