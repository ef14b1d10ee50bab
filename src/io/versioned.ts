import { InputError, messageOf } from "../core/errors.js";
import { readText } from "./input.js";

/** Reads a JSON file that we wrote and that may have been edited. One with no `format_version` counts as current. */
export function readVersioned(
  file: string,
  version: number,
): { document: Record<string, unknown>; text: string } {
  const text = readText(file);
  let document: Record<string, unknown>;
  try {
    document = Object(JSON.parse(text));
  } catch (error) {
    throw new InputError(`not JSON: ${messageOf(error)}`, { file });
  }
  const { format_version = version } = document;
  if (format_version === version) return { document, text };
  const found = JSON.stringify(format_version);
  throw new InputError(`its format_version is ${found}; this release reads ${version}`, { file });
}
