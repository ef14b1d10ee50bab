/** `packing/saved-ensemble.ts` reads the file. */
const FORMAT_VERSION = 1;

/** The file `ensemble.json`. It holds a selection and how it was made, but only `members` is needed to use it. */
export function ensembleFile<Saved extends { members: string[] }>(ensemble: Saved): Record<string, string> {
  return { "ensemble.json": `${JSON.stringify({ format_version: FORMAT_VERSION, ...ensemble }, null, 2)}\n` };
}
