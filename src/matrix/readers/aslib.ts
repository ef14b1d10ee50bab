// An ASlib scenario: https://github.com/coseal/aslib-spec.
import { keepRows } from "../../columns/reshape.js";
import { InputError, messageOf } from "../../core/errors.js";
import { type Input, textOf } from "../../io/input.js";
import { readArff } from "../../rows/arff.js";
import type { Patterns } from "../../rows/names.js";
import type { Sheet } from "../../rows/sheet.js";
import type { ReadOptions } from "../read-options.js";
import { findMeasure } from "../roles/measure.js";
import type { Field, Roles } from "../roles/roles.js";
import { roleOf } from "../roles/vocabulary.js";
import { type Grid, nameIn } from "./grid.js";
import { pivot } from "./pivot.js";

/** Reads a scenario from its description, its runs and any folds. */
export async function readAslib(inputs: Input[], excluded: Patterns, options: ReadOptions): Promise<Grid> {
  const [description, runs, cv] = inputs;
  const { measure, minimise, isRuntime, ownCutoff } = await readDescription(description, options.measure);

  const isAsked = options.cutoff !== undefined || options.par !== undefined;
  if (isAsked && !isRuntime)
    options.warn?.(`${description.file}: "${measure}" is not a runtime, so --cutoff and --par are ignored`);
  const penalises = isRuntime && (isAsked || roleOf(measure) !== "penalised");
  const cutoff = penalises ? (options.cutoff ?? ownCutoff) : undefined;
  // Statuses tell of the scenario's own cutoff. Under a shorter one, slower runs would have failed too.
  const failsAtCutoff = cutoff !== undefined && cutoff < (ownCutoff ?? 0);

  const sheet = keepRows(readArff(textOf(runs), runs.file, options), options.where);
  const ifPresent = (name: string): number[] =>
    sheet.header.cells.some((cell) => cell.toLowerCase() === name) ? [columnOf(sheet, name)] : [];
  const status = penalises ? [columnOf(sheet, "runstatus")] : isRuntime ? ifPresent("runstatus") : [];
  const [instance, algorithm] = ["instance_id", "algorithm"].map((name) => [columnOf(sheet, name)]);
  const fieldAt = (column: number): Field => ({ name: sheet.header.cells[column], columns: [column] });
  const roles: Roles = {
    keys: { instance, algorithm, repetition: ifPresent("repetition") },
    series: [""],
    value: fieldAt(columnOf(sheet, measure)),
    status: status.map(fieldAt),
    isPenalised: !penalises,
    failsAtCutoff,
  };
  // The specification lets a run that is ok take longer than the cutoff, so that needs no warning.
  const { grid } = pivot(sheet, roles, { ...options, cutoff, average: true, warn: undefined }, excluded);
  return {
    ...grid,
    minimise,
    cutoff: isRuntime ? (cutoff ?? ownCutoff) : undefined,
    words: { ...grid.words, measure: grid.words.measure.replaceAll("_", " ") + (isRuntime ? " (s)" : "") },
    readAs: grid.readAs && { ...grid.readAs, form: "ASlib scenario" },
    folds: cv && readFolds(readArff(textOf(cv), cv.file), grid.instances),
  };
}

/** The folds of the first repetition of the cross-validation. */
function readFolds(sheet: Sheet, instances: readonly string[]): Map<string, number> {
  const { file } = sheet;
  const [instance, repetition, fold] = ["instance_id", "repetition", "fold"].map((name) =>
    columnOf(sheet, name),
  );
  const folds = new Map<string, number>();
  for (const { line, cells } of sheet.rows) {
    if (Number(cells[repetition]) > 1) continue;
    const [name, number] = [nameIn(cells[instance]), Number(cells[fold] || Number.NaN)];
    const refuse = (cause: string): InputError => new InputError(cause, { file, line });
    if (!Number.isInteger(number)) throw refuse(`fold "${cells[fold]}" is not a whole number`);
    if ((folds.get(name) ?? number) !== number) throw refuse(`"${name}" is in two folds`);
    folds.set(name, number);
  }
  const absent = instances.find((name) => !folds.has(name));
  if (absent === undefined) return folds;
  throw new InputError(`no fold for instance "${absent}"; add it, or remove this file`, { file });
}

function columnOf({ file, header }: Sheet, name: string): number {
  const column = header.cells.findIndex((cell) => cell.toLowerCase() === name.toLowerCase());
  if (column < 0) throw new InputError(`no attribute "${name}"`, { file });
  return column;
}

/** What a scenario's `description.txt` says about one measure. */
interface Description {
  readonly measure: string;
  readonly minimise: boolean;
  readonly isRuntime: boolean;
  readonly ownCutoff?: number;
}

/** Describes the wanted measure, or the first. */
async function readDescription(input: Input, wanted?: string): Promise<Description> {
  const { file } = input;
  const fields = await readYaml(input);
  const itemsOf = (key: string): string[] =>
    [fields.get(key) ?? []].flat().filter((item) => typeof item === "string");

  const measures = itemsOf("performance_measures");
  if (!measures[0]) throw new InputError("no performance_measures", { file });
  const index = wanted === undefined ? 0 : findMeasure(measures, wanted, { file });
  const measure = measures[index];

  const choose = (key: string, yes: readonly string[], no: readonly string[]): boolean => {
    const word = itemsOf(key)[index]?.toLowerCase();
    if (yes.includes(word) || no.includes(word)) return yes.includes(word);
    throw new InputError(`${key} must be ${yes[0]} or ${no[0]} for "${measure}"`, { file });
  };
  const cutoff = Number(itemsOf("algorithm_cutoff_time")[0]);
  return {
    measure,
    minimise: !choose("maximize", ["true", "yes"], ["false", "no"]),
    isRuntime: choose("performance_type", ["runtime"], ["solution_quality"]),
    // A scenario without a cutoff gives ? or 0.
    ownCutoff: cutoff > 0 && cutoff <= Number.MAX_SAFE_INTEGER ? cutoff : undefined,
  };
}

/** Every scalar comes back as text, since versions of YAML disagree on whether `no` is false. */
async function readYaml(input: Input): Promise<Map<unknown, unknown>> {
  const { parse } = await import("yaml");
  // A bare ? is the specification's mark for a missing value, but YAML's for a key.
  const text = [...textOf(input)].join("").replace(/(:|^ *-)[ \t]+\?(?=[ \t]*$|[ \t]+#)/gm, "$1 '?'");
  try {
    const fields = parse(text, { schema: "failsafe", mapAsMap: true, uniqueKeys: false, logLevel: "error" });
    return fields instanceof Map ? fields : new Map();
  } catch (error) {
    throw new InputError(`not YAML: ${messageOf(error).split(/:?\n/)[0]}`, { file: input.file });
  }
}
