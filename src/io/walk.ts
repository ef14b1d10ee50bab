// The one walk through folders.
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { orInputError } from "./input.js";

export interface WalkOptions {
  /** Files and folders with such names are passed over. */
  readonly ignored: RegExp;
  /** This folder is passed over too, by whatever link it is reached. */
  readonly except?: string;
  /** Whether to pass over a broken link or a folder that cannot be read. Otherwise it is an error. */
  readonly isLenient?: boolean;
  /** Hears of what is passed over. `isRepeat` marks a folder that was already walked. */
  skip?(path: string, isRepeat: boolean): void;
}

/** The plain files under a folder, in order of name. Links are followed, but no folder is entered twice. */
export function walk(top: string, { ignored, except, isLenient, skip }: WalkOptions): Generator<string> {
  const seen = new Set(except !== undefined && existsSync(except) ? [realpathSync.native(except)] : []);

  function read<Result>(path: string, call: () => Result): Result | undefined {
    try {
      return orInputError(path, call);
    } catch (error) {
      if (isLenient) return undefined;
      throw error;
    }
  }

  function* filesIn(folder: string): Generator<string> {
    const real = read(folder, () => realpathSync.native(folder)) ?? folder;
    if (seen.has(real)) return skip?.(folder, true);
    seen.add(real);
    const prefix = join(folder, "-").slice(0, -1);
    const entries = read(folder, () => readdirSync(folder, { withFileTypes: true })) ?? [];
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = prefix + entry.name;
      const isLink = entry.isSymbolicLink();
      const kind = ignored.test(entry.name) ? undefined : isLink ? read(path, () => statSync(path)) : entry;
      if (kind?.isDirectory()) yield* filesIn(path);
      else if (kind?.isFile()) yield path;
      else skip?.(path, false);
    }
  }
  return filesIn(top);
}
