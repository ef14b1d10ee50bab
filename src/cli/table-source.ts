import type { Command } from "commander";
import { flagOf } from "../core/doubts.js";
import { InputError } from "../core/errors.js";
import { prepareFolder } from "../io/output.js";
import type { Table } from "../matrix/matrix.js";
import { readTableQuietly } from "../matrix/read.js";
import { READ_OPTIONS, type ReadOptions, ROLE_OPTIONS, VALUE_OPTIONS } from "../matrix/read-options.js";
import { matrixIn, originOf } from "../matrix/readers/evaluate-folder.js";
import { holdsRun } from "../matrix/readers/run-folder.js";
import { PAPER_POOL, poolNames } from "../packing/pool.js";
import { counted, wrappedList } from "../report/format.js";
import { GENERATED_LABEL } from "../report/render.js";
import { evaluationNote, howRead } from "../report/table-origin.js";
import { type InstanceOptions, loadInstances, SUITE } from "./instance-source.js";
import { addDeclared, type CommonOptions } from "./options.js";
import { warn } from "./print.js";

export interface TableOptions
  extends CommonOptions,
    Pick<InstanceOptions, "suite">,
    Omit<ReadOptions, "warn"> {
  readonly matrix?: string;
  /** The ensemble sizes that the command asks of the table. */
  readonly size?: number;
  readonly maxSize?: number;
  readonly sizes?: readonly number[];
}

export function addTableOptions(command: Command): Command {
  const { minimise, ...others } = VALUE_OPTIONS;
  const maximise = { ...minimise, help: "higher is better", aliases: ["maximize"] };
  const help =
    "a table, an .npy array, an ASlib scenario, or a folder of evaluate or run; default: --out, evaluated first if need be";
  command.optionsGroup("The table:").option("--matrix <path>", help);
  addDeclared(command, { suite: SUITE, minimise, maximise, ...others });
  return addDeclared(command.optionsGroup("Answers to questions about the table:"), ROLE_OPTIONS);
}

/** The table that `--matrix` names; else the one in `--out`, which is evaluated first if it is not there. */
export async function loadTable(options: TableOptions): Promise<Table> {
  const { matrix, out, suite = "auto", minimise, maximise } = options;
  if (minimise && maximise) throw new InputError("give --minimise or --maximise, not both");
  // This also completes the files of a run that was killed as it moved them in.
  if (matrix === undefined) await prepareFolder(out);
  const isKept =
    matrix === undefined &&
    (holdsRun(out) || (matrixIn(out) && (suite === "auto" || suite === originOf(out)?.suite)));
  if (matrix === undefined && !isKept) await evaluateFirst(options);
  const table = await readTableQuietly(matrix ?? out, { ...readOptionsOf(options), warn });
  checkSizes(options, table.algorithms.length);
  if (isKept && suite === "auto" && table.suite === "generated" && (await hasPaperSuite())) {
    warn(
      `${out} holds the generated suite, but the published instances are now at hand; to switch, give --suite paper`,
    );
  }
  if (suite === "auto" || suite === table.suite) return table;
  const cure =
    matrix !== undefined
      ? "leave out --suite or --matrix"
      : holdsRun(out)
        ? "leave out --suite, or give another --out"
        : "run evaluate again";
  throw new InputError(`does not hold the ${suite} suite; ${cure}`, { file: matrix ?? out });
}

/** The options that say what is in a table, as against where it is. */
function readOptionsOf(options: TableOptions): ReadOptions {
  const given = Object.entries(options).filter(
    ([name, value]) => (name in READ_OPTIONS || name === "maximise") && value !== undefined,
  );
  return Object.fromEntries(given);
}

async function evaluateFirst(options: TableOptions): Promise<void> {
  const [name] = Object.keys(readOptionsOf(options)).filter((key) => key !== "exclude" && key !== "strict");
  if (name) throw new InputError(`${flagOf(name)} describes a table of your own; name it with --matrix`);
  checkSizes(options, poolNames(PAPER_POOL).length);
  const { evaluateToFolder } = await import("./evaluation.js");
  const suite = await loadInstances([], options);
  if (!options.quiet) {
    console.error(`No matrix of the ${suite.name} suite in ${options.out}: evaluating first.`);
  }
  await evaluateToFolder(suite, PAPER_POOL, options);
}

/** Whether the published instances can be had without the network. */
async function hasPaperSuite(): Promise<boolean> {
  const [{ PAPER }, { defaultSources, obtain }] = await Promise.all([
    import("../instances/paper.js"),
    import("../io/published.js"),
  ]);
  const found = await Promise.allSettled(
    PAPER.archives.map((file) => obtain(file, { ...defaultSources(), offline: true })),
  );
  return found.every(({ status }) => status === "fulfilled");
}

function checkSizes({ size = 0, maxSize = 0, sizes = [] }: TableOptions, pool: number): void {
  const asked = { "--size": size, "--max-size": maxSize, "--sizes": Math.max(...sizes) };
  for (const [flag, members] of Object.entries(asked)) {
    if (members > pool)
      throw new InputError(`${flag} asks for ${members} members, but the pool has only ${pool}`);
  }
}

/** The first lines of a summary: what the table holds, and which way is better. */
export function describeTable(table: Table): string[] {
  const { algorithms, instances, words, suite, minimise } = table;
  const note = evaluationNote(table);
  const of = suite === "custom" ? "" : ` of the ${suite} suite`;
  return [
    `Table: ${counted(algorithms.length, words.algorithm)} on ${counted(instances.length, words.instance)}${of}`,
    `Measure: ${words.measure}, ${minimise ? "lower" : "higher"} is better`,
    ...(note ? [`Pool: ${note}`] : []),
    ...howRead(table).flatMap((line) => {
      const [first, ...rest] = line.split(/(?<=[;,]) /);
      return wrappedList(first, rest, { separator: "", indent: 1 });
    }),
    ...(suite === "generated" ? [GENERATED_LABEL] : []),
  ];
}
