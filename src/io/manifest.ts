import { VERSION } from "../core/package.js";

export const MANIFEST_VERSION = 1;

/** Where instances came from: the published 1370, their seeded stand-ins, or the user's own files. */
export const SUITE_NAMES = ["paper", "generated", "custom"] as const;

export type SuiteName = (typeof SUITE_NAMES)[number];

/** How a command's tables were made. It holds no time, thread count or path, so equal runs give equal bytes. */
export interface Manifest {
  readonly command: string;
  /** The options that shape the results. */
  readonly options: object;
  readonly seed: number;
  readonly suite: SuiteName;
  readonly input_sha256: string;
}

/** The file `<command>.json`, to be written beside the command's tables. */
export function manifestFile(made: Manifest): Record<string, string> {
  const manifest = { format_version: MANIFEST_VERSION, package_version: VERSION, ...made };
  return { [`${made.command}.json`]: `${JSON.stringify(manifest, null, 2)}\n` };
}
