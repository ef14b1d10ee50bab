// Small questions about paths.
import { realpathSync, type Stats, statSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";

/** Where a path leads from a folder. Unlike `resolve`, it follows symbolic links before `..`, as the system does. */
export function locate(folder: string, path: string): string {
  const [, upward, rest] = /^((?:.*\/)?\.\.)(?:\/(.*))?$/s.exec(path) ?? [];
  if (upward === undefined) return resolve(folder, path);
  try {
    return resolve(
      realpathSync.native(upward.startsWith("/") ? upward : `${folder}/${upward}`),
      `./${rest ?? ""}`,
    );
  } catch {
    return resolve(folder, path);
  }
}

export const isWithin = (path: string, folder: string): boolean =>
  join(path, sep).startsWith(join(folder, sep));

/** The path with its links followed, if it exists. */
export const realPath = (path: string): string => (statsOf(path) ? realpathSync.native(path) : resolve(path));

/** How a file in `out` names a folder: by a relative path if it holds `out`, so that the two can move together. */
export function folderFrom(out: string, folder: string): string {
  return isWithin(realPath(out), realPath(folder))
    ? relative(realPath(out), realPath(folder)) || "."
    : folder;
}

/** Any word of a command is tried as a path, so one that is too long or otherwise impossible is no error. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
