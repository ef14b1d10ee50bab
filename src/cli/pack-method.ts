// From the options of `pack` to the heuristics that it starts with.
import { InputError } from "../core/errors.js";
import { type MethodOptions, pack } from "../packing/pack-items.js";
import { READINGS } from "../packing/readings.js";

export interface MethodFlags {
  readonly ensemble?: string;
  readonly heuristic?: string;
  readonly effort?: number;
}

export async function methodOf({ heuristic, ensemble, effort }: MethodFlags): Promise<MethodOptions> {
  if (heuristic !== undefined && effort) throw new InputError("--heuristic packs alone; leave out --effort");
  if (heuristic !== undefined) return checked({ heuristics: [heuristic], guard: false });
  if (ensemble === undefined) return {};

  const { readEnsemble } = await import("../ensembles/ensemble-file.js");
  // The members must pack as they did when they were chosen.
  const { members, made_with: { exponent = 2, reading: named = "literal" } = {} } = readEnsemble(ensemble);
  const reading = READINGS.find((known) => known === named);
  if (!reading || typeof exponent !== "number") {
    throw new InputError('"made_with" has an unknown reading or exponent', { file: ensemble });
  }
  return checked({ heuristics: members, exponent, reading }, ensemble);
}

/** Packs one item, so that a mistyped name is reported before any file is read. */
function checked(method: MethodOptions, file?: string): MethodOptions {
  try {
    pack([1], 1, method);
    return method;
  } catch (error) {
    throw file && error instanceof InputError ? new InputError(error.message, { file }) : error;
  }
}
