// Lists the files that are an experiment's instances.
import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { InputError, messageOf } from "../core/errors.js";
import type { Warn } from "../core/progress.js";
import { orInputError } from "../io/input.js";
import { walk } from "../io/walk.js";
import { checkNotPasted, fill, valuesOfPath } from "./command.js";
import { type Experiment, firstAndMore, type UserPath } from "./experiment.js";
import { LITTER } from "./hasher.js";
import { isWithin, locate, realPath } from "./paths.js";

export interface InstanceFile {
  /** Its path from the folder that holds all the instances. */
  readonly name: string;
  /** Absolute, so that no program can take it for an option. */
  readonly path: string;
}

/** A file beside the instance, as a command names it: `{instance}.out` or `{dir}/domain.pddl`. */
const COMPANION = /\{instance\}[\w.-]+|\{dir\}\/(\{stem\}|[\w.-])+/g;

/** A file that a command names beside another instance belongs to that one, and is not an instance itself. */
export function instancesOf(
  { paths, algorithms, check }: Experiment,
  out: string,
  warn: Warn,
): InstanceFile[] {
  if (paths.length === 0) throw new InputError("no instances; name their files or folders");
  const files = instanceFilesAt(paths, out);
  const all = files.map(({ path }) => path);
  const commands = algorithms.concat(check ?? []);
  for (const { name, words } of commands) checkNotPasted(name, words, all);

  const texts = new Set(commands.flatMap(({ words }) => words.join(" ").match(COMPANION) ?? []));
  const companions = new Set(
    [...texts].flatMap((text) =>
      all.map((path) => fill(text, valuesOfPath(path))).filter((named, at) => named !== all[at]),
    ),
  );
  const left = files.filter(({ path }) => companions.has(path));
  if (left.length > 0)
    warn(`${firstAndMore(left)}: named by a command after another instance, so not taken as an instance`);
  return files.filter(({ path }) => !companions.has(path));
}

/** A program that writes its solutions beside the instances would have them taken for instances next time. */
export function warnOfNewInstances(
  experiment: Experiment,
  before: readonly InstanceFile[],
  out: string,
  warn: Warn,
): void {
  const known = new Set(before.map(({ path }) => path));
  try {
    const added = instancesOf(experiment, out, () => {}).filter(({ path }) => !known.has(path));
    if (added.length === 0) return;
    const cure = "move what is no instance, or name the instances by a pattern such as problems/*.cnf";
    warn(`${firstAndMore(added)} appeared among the instances during the runs; before the next run, ${cure}`);
  } catch (error) {
    // The results are sound, and must still be written.
    warn(messageOf(error));
  }
}

/** The file or folder at a path, or else the files that it matches as a glob pattern. */
export function matchesOf({ path, folder, place }: UserPath, out: string): string[] {
  // `link/..` is the parent of the link's target. An earlier release took the link's own parent, so that is tried next.
  const literal = [locate(folder, path), resolve(folder, path)].find((candidate) => existsSync(candidate));
  if (literal !== undefined) return [literal];
  if (!isDynamicPattern(path)) throw new InputError(`${path}: no such file or folder`, place);
  const [, base = "", pattern] = /^([^*?[{(!]*\/)?(.*)$/s.exec(path) as RegExpExecArray;
  const cwd = locate(folder, base);
  // The output folder holds no instances, unless the pattern starts inside it.
  const isOutput = (file: string): boolean =>
    isWithin(realPath(dirname(file)), realPath(out)) && !isWithin(realPath(cwd), realPath(out));
  const found = globSync(pattern, { cwd, absolute: true }).filter((file) => !isOutput(file));
  if (found.length === 0) throw new InputError(`${path}: no file matches this pattern`, place);
  return found.sort();
}

/**
 * An instance's folder, as an absolute path and as a path from the output folder. If either is unchanged, it is the
 * same folder, so saved runs survive a move of the output folder or of the whole project.
 */
export type Home = readonly [absolute: string, fromOut: string];

export function homesOf(instances: readonly InstanceFile[], out: string): Home[] {
  const folders = instances.map(({ path }) => dirname(path));
  const homeOf = (folder: string): Home => [realPath(folder), relative(realPath(out), realPath(folder))];
  const homes = new Map([...new Set(folders)].map((folder) => [folder, homeOf(folder)]));
  return folders.map((folder) => homes.get(folder) as Home);
}

/** Every file at these paths, once. */
function instanceFilesAt(paths: readonly UserPath[], out: string): InstanceFile[] {
  const files = new Set<string>();
  let common: string | undefined;
  for (const given of paths) {
    const refuse = (cause: string): never => {
      throw new InputError(`${given.path}: ${cause}`, given.place);
    };
    if (given.path.includes("{instance}"))
      refuse("it is outside its command; put the whole of NAME=COMMAND in quotes");
    for (const path of matchesOf(given, out)) {
      const stats = orInputError(given.path, () => statSync(path));
      if (stats.isDirectory() && realPath(path) === realPath(out))
        refuse("is also the output folder; give another --out");
      if (!stats.isDirectory() && !stats.isFile())
        refuse("not a plain file, so it cannot be read once for each run");
      const found = stats.isFile() ? [path] : [...walk(path, { ignored: LITTER, except: out })];
      if (found.length === 0) refuse("the folder holds no files");
      for (const file of found) files.add(file);
      common ??= stats.isFile() ? dirname(path) : path;
      while (!isWithin(path, common)) common = dirname(common);
    }
  }
  const start = join(common ?? sep, sep).length;
  const instances = [...files].map((path) => ({ name: path.slice(start), path }));
  checkDistinct(instances);
  return instances;
}

/** Readers of a table trim its cells, and would take two such instances for one. */
function checkDistinct(instances: readonly InstanceFile[]): void {
  const names = new Map<string, string>();
  for (const { name } of instances) {
    const twin = names.get(name.trim());
    if (twin !== undefined)
      throw new InputError(`the instances "${twin}" and "${name}" differ only in spaces; rename one`);
    names.set(name.trim(), name);
  }
}
