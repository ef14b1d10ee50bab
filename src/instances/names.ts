import { sep } from "node:path";
import type { Warn } from "../core/progress.js";
import type { Instance } from "./instance.js";

/** An instance and where it lies: its file's path, then its own name if the file gives one. */
interface Found {
  readonly instance: Instance;
  readonly path: string;
}

/** Instances that share a name get as much of their paths as tells them apart or, failing that, a number. */
export function tellApart(found: readonly Found[], warn: Warn): Instance[] {
  const instances = found.map(({ instance }) => instance);
  if (new Set(instances.map(({ name }) => name)).size === found.length) return instances;

  const namesakes = new Map<string, Found[]>();
  for (const each of found) {
    const group = namesakes.get(each.instance.name) ?? [];
    group.push(each);
    namesakes.set(each.instance.name, group);
  }

  const taken = new Set([...namesakes].flatMap(([name, group]) => (group.length === 1 ? name : [])));
  const renamed = new Map<Found, string>();
  for (const [name, group] of namesakes) {
    if (group.length === 1) continue;
    let copy = 1;
    for (const [index, ending] of distinctEndings(group).entries()) {
      let unique = ending || name;
      while (taken.has(unique)) unique = `${ending || name} (${++copy})`;
      taken.add(unique);
      renamed.set(group[index], unique);
    }
  }
  const [first, second] = renamed.values();
  warn(`${renamed.size} instances share names, so they are called ${first}, ${second} and so on`);
  return found.map((each) => ({ ...each.instance, name: renamed.get(each) ?? each.instance.name }));
}

/** The paths less the steps that all begin with, so that a name does not depend on where the files are kept. */
function distinctEndings(group: readonly Found[]): string[] {
  const paths = group.map(({ path }) => path.replaceAll(sep, "/").split("/"));
  const shared = paths[0].findIndex((step, at) => paths.some((path) => path[at] !== step));
  return paths.map((path) => (shared < 0 ? "" : path.slice(shared).join("/")));
}

/** A file's name less its extension. `path.parse` would take as long as reading a small file does. */
export function stemOf(path: string): string {
  const start = Math.max(path.lastIndexOf("/"), path.lastIndexOf(sep)) + 1;
  const end = path.slice(-3).toLowerCase() === ".gz" ? path.length - 3 : path.length;
  const dot = path.lastIndexOf(".", end - 1);
  return path.slice(start, dot > start ? dot : end);
}
