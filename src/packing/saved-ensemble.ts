import { InputError, messageOf } from "../core/errors.js";
import { checkedFormulaSet, heuristicsOf } from "../formulas/formula-set.js";
import { readVersioned } from "../io/versioned.js";
import { checkMethod, type MethodOptions } from "./pack.js";

/** Of `ensemble.json`, which `ensembles/ensemble-file.ts` writes. */
const FORMAT_VERSION = 1;

/**
 * Reads the `ensemble.json` of `select` or the `heuristics.json` of `evolve`.
 *
 * @returns Options for `pack`, under which the members pack as they did when they were chosen.
 * @example pack([5, 4, 3, 3, 3, 2], 10, readEnsemble("results/heuristics.json"))
 */
export function readEnsemble(file: string): MethodOptions {
  const { document, text } = readVersioned(file, FORMAT_VERSION);
  const { members, made_with = {} } = document;
  if (Array.isArray(members) && members[0]?.constructor === Object)
    return { heuristics: heuristicsOf(checkedFormulaSet(document, file, text)) };

  if (!Array.isArray(members) || members.length === 0 || members.some((name) => typeof name !== "string")) {
    throw new InputError('expected "members", a list of names, as in the ensemble.json of select', { file });
  }
  const { exponent = 2, reading, formulas } = Object(made_with);
  if (made_with?.constructor !== Object || typeof exponent !== "number") {
    throw new InputError('expected "made_with" to hold the options of evaluate', { file });
  }
  const evolved = formulas ? heuristicsOf(checkedFormulaSet(formulas, file, text)) : [];
  const heuristics = members.map((member) => evolved.find(({ name }) => name === member) ?? member);
  try {
    return checkMethod({ heuristics, exponent, reading });
  } catch (error) {
    throw new InputError(messageOf(error), { file });
  }
}
