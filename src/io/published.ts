import { existsSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import envPaths from "env-paths";
import { InputError } from "../core/errors.js";
import { orInputError } from "./input.js";
import { prepareFolder, writeFiles } from "./output.js";
import { sha256 } from "./sha256.js";

/** A file whose SHA-256 is known in advance. */
export interface Pinned {
  readonly name: string;
  readonly sha256: string;
}

export interface Published extends Pinned {
  readonly url: string;
  readonly bytes: number;
}

/** Where published files are looked for. */
export interface Sources {
  /** A folder or base URL that holds the files by name, and stands in for their publishers. */
  readonly mirror?: string;
  readonly cache: string;
  readonly offline: boolean;
  /** How long a download may take. */
  readonly seconds: number;
}

interface Obtained {
  readonly content: Uint8Array;
  readonly from: "folder" | "cache" | "download";
}

export function defaultSources(): Sources {
  const { ENSEMBLE_BPP_DATA, ENSEMBLE_BPP_CACHE, ENSEMBLE_BPP_OFFLINE = "" } = process.env;
  return {
    mirror: ENSEMBLE_BPP_DATA || undefined,
    cache: ENSEMBLE_BPP_CACHE || envPaths("ensemble-bpp", { suffix: "" }).cache,
    offline: !/^(|0|false|no)$/i.test(ENSEMBLE_BPP_OFFLINE),
    seconds: 20,
  };
}

/** The file's verified content: from the mirror if that is a folder, else the cache, else the network. */
export async function obtain(file: Published, sources: Sources): Promise<Obtained> {
  const { mirror } = sources;
  const folder = mirror && !/^https?:\/\//i.test(mirror) ? mirror : undefined;
  const local = folder && fromFolder(file, folder);
  if (local) return { content: local, from: "folder" };

  const cached = await fromCache(file, sources);
  if (cached) return { content: cached, from: "cache" };

  if (folder) throw new InputError(`ENSEMBLE_BPP_DATA names ${folder}, which holds no ${file.name}`);
  if (sources.offline) throw new Error(`${file.name} is not in the cache, and this run is offline`);
  const url = mirror ? mirrorUrl(mirror, file.name) : new URL(file.url);
  const { download } = await import("./download.js");
  const content = await download(url, file.bytes, sources.seconds);
  const fault = hashFault(file, content);
  if (fault) throw new Error(`cannot use ${url}: ${fault}`);
  return { content, from: "download" };
}

/** Saves in the cache those of the files that it lacks, and returns their paths. */
export async function fillCache(files: readonly Published[], sources: Sources): Promise<string[]> {
  await prepareFolder(sources.cache);
  const saved: string[] = [];
  for (const file of files) {
    const { content, from } = await obtain(file, sources);
    if (from !== "cache") saved.push(...(await writeFiles(sources.cache, { [file.name]: content })));
  }
  return saved;
}

/** A damaged or unreadable copy counts as none, and is replaced when the file is next saved. */
export async function fromCache(file: Pinned, { cache }: Sources): Promise<Uint8Array | undefined> {
  const content = await readFile(join(cache, file.name)).catch(() => undefined);
  return content && !hashFault(file, content) ? content : undefined;
}

function fromFolder(file: Pinned, folder: string): Buffer | undefined {
  const path = join(folder, file.name);
  if (!existsSync(path)) return undefined;
  const content = orInputError(path, () => readFileSync(path));
  const fault = hashFault(file, content);
  if (fault) throw new InputError(fault, { file: path });
  return content;
}

function hashFault(file: Pinned, content: Buffer): string | undefined {
  const found = sha256([content]);
  return found === file.sha256 ? undefined : `its SHA-256 is ${found}, not the pinned ${file.sha256}`;
}

function mirrorUrl(mirror: string, name: string): URL {
  const url = URL.canParse(mirror) ? new URL(mirror) : undefined;
  if (!url || url.username || url.password) {
    throw new InputError("ENSEMBLE_BPP_DATA must be a folder, or a valid URL with no user name or password");
  }
  url.pathname = url.pathname.replace(/\/?$/, `/${name}`);
  return url;
}
