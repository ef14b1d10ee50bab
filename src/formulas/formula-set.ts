// A set of named formulas, and `heuristics.json`, in which it is saved.
import { InputError, messageOf } from "../core/errors.js";
import type { Problem } from "../instances/instance.js";
import { readVersioned } from "../io/versioned.js";
import { binsOf, formulaPacker } from "./packer.js";
import { parseFormula } from "./parse.js";
import { termNames } from "./terms.js";

const FORMAT_VERSION = 1;

export interface FormulaSet {
  /** Whether the formulas choose a bin for each item as it comes, and not an item for the open bin. */
  readonly online: boolean;
  readonly members: readonly { readonly name: string; readonly formula: string }[];
}

export function formulaSetJson({ online, members }: FormulaSet): string {
  return `${JSON.stringify({ format_version: FORMAT_VERSION, online, members }, null, 2)}\n`;
}

export function readFormulaSet(file: string): FormulaSet {
  const { document, text } = readVersioned(file, FORMAT_VERSION);
  return checkedFormulaSet(document, file, text);
}

/** Checks what was read from a file. Its text serves to find the line of a fault. */
export function checkedFormulaSet(found: unknown, file: string, text: string): FormulaSet {
  const { online = false, members } = Object(found);
  if (typeof online !== "boolean") throw new InputError('expected "online" to be true or false', { file });
  const isMember = (member: unknown): boolean =>
    [Object(member).name, Object(member).formula].every((part) => typeof part === "string" && part.trim());
  if (!Array.isArray(members) || members.length === 0 || !members.every(isMember)) {
    const example = '[{ "name": "tight", "formula": "-rest" }]';
    throw new InputError(`expected "members", a list such as ${example}`, { file });
  }

  const names = new Set<string>();
  for (const { name, formula } of members) {
    const fault = (cause: string, value: string): InputError => {
      const index = text.lastIndexOf(JSON.stringify(value));
      return new InputError(cause, {
        file,
        line: index < 0 ? undefined : text.slice(0, index).split("\n").length,
      });
    };
    if (names.has(name)) throw fault(`two members are named "${name}"`, name);
    names.add(name);
    try {
      parseFormula(formula, termNames(online));
    } catch (error) {
      throw fault(`the formula of "${name}", ${messageOf(error)}`, formula);
    }
  }
  return { online, members: members.map(({ name, formula }) => ({ name, formula })) };
}

/** The members in the form that `pack` and `evaluate` take. */
export function heuristicsOf({
  online,
  members,
}: FormulaSet): { name: string; pack(problem: Problem): number[][] }[] {
  return members.map(({ name, formula }) => {
    const packer = formulaPacker(parseFormula(formula, termNames(online)), online);
    return { name, pack: (problem) => binsOf(packer, problem, online) };
  });
}
