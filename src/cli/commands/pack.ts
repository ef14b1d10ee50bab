import { statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../../core/errors.js";
import type { ParseOptions } from "../../instances/read-options.js";
import { checkMethod, METHOD_OPTIONS, type MethodOptions } from "../../packing/pack.js";
import { packInstances } from "../../packing/pack-instances.js";
import type { InstancePacking } from "../../packing/pack-items.js";
import { readEnsemble } from "../../packing/saved-ensemble.js";
import { binsCsv } from "../../report/bins-csv.js";
import { binsText } from "../../report/bins-text.js";
import { type CutPlan, cutPlan } from "../../report/cut-plan.js";
import { addFileOptions, layoutLines, loadFiles } from "../instance-source.js";
import { interruptible, wasInterrupted } from "../interrupt.js";
import { addDeclared, type CommonOptions, completeCommand } from "../options.js";
import { finish, openQuestions, print, printable, warn } from "../print.js";
import { withProgress } from "../progress.js";

interface Options extends CommonOptions, ParseOptions {
  readonly ensemble?: string;
  readonly heuristic?: string;
  readonly effort?: number;
  readonly csv?: boolean;
  readonly html?: string;
  readonly svg?: string;
}

export function define(command: Command): void {
  addDeclared(command, { effort: METHOD_OPTIONS.effort })
    .argument("<paths...>", "instance files, folders or archives; - for stdin")
    .option("--ensemble <file>", "start from an ensemble.json of select or a heuristics.json of evolve")
    .addOption(new Option("--heuristic <name>", "pack with this heuristic alone").conflicts("ensemble"))
    .addOption(new Option("--csv", "print a CSV row for each item and nothing else").conflicts("json"))
    .option("--html <file>", "also write a plan to print, with a checklist of parts")
    .option("--svg <file>", "also draw the patterns in this file");
  completeCommand(addFileOptions(command), {
    examples: [
      "pack cut-list.csv --capacity 2400 --kerf 3 --html plan.html",
      "pack frame.xlsx --capacity 6m --kerf 3mm --group-by Material",
      "pack deck.csv --capacity 12ft --kerf 1/8in",
      "pack orders.zip --csv",
    ],
    main: ["--capacity", "--kerf", "--group-by", "--html"],
  }).action(packFiles);
}

async function packFiles(paths: string[], options: Options): Promise<void> {
  const { html, svg, json, csv } = options;
  const method = { ...methodOf(options), effort: options.effort };
  if (html !== undefined) await prepareFile(html, "html");
  if (svg !== undefined) await prepareFile(svg, "svg");
  const { instances, layouts, questions } = await loadFiles(paths, options);
  const packings = await withProgress(options, "Packing", (progress) => {
    // The first packing is made before Ctrl-C is caught. Until then there is nothing to save, so it ends the process.
    const stop = new AbortController();
    const work = packInstances(instances, { ...method, progress, signal: stop.signal });
    return interruptible((signal) => {
      signal.onabort = () => stop.abort();
      return work;
    });
  });
  if (wasInterrupted()) warn("interrupted, so this is the best packing so far");

  const plans = (): CutPlan[] => packings.map((packing) => cutPlan(packing, questions.length > 0));
  const files: string[] = [];
  if (html) {
    const { cutPlanHtml } = await import("../../report/bins-page.js");
    files.push(...(await write(html, cutPlanHtml(packings, questions))));
  }
  if (svg) files.push(...(await write(svg, (await import("../../report/bins-svg.js")).binsSvg(plans()))));
  if (csv) {
    for (const line of openQuestions(questions)) console.error(printable(line));
    return print(binsCsv(packings));
  }
  const read = layouts.length > 0 ? [...layoutLines(layouts), ""] : [];
  // Patterns take memory, so they are not made for a script, which may have millions of bins.
  const summary = json ? [] : [...read, ...binsText(plans(), questions.length > 0)];
  finish(options, { summary, json: { packings: packings.map(jsonOf), inputs: layouts }, questions, files });
}

function methodOf({ heuristic, ensemble, effort }: Options): MethodOptions {
  if (heuristic !== undefined && effort) throw new InputError("--heuristic packs alone; leave out --effort");
  if (heuristic !== undefined) return checkMethod({ heuristics: [heuristic], guard: false });
  return ensemble === undefined ? {} : readEnsemble(ensemble);
}

/** Asking for the extension keeps `pack --svg a.csv b.csv` from drawing over an input. */
async function prepareFile(file: string, kind: "html" | "svg"): Promise<void> {
  if (!file.toLowerCase().endsWith(`.${kind}`)) {
    throw new InputError(`--${kind} takes a file name that ends in .${kind}, not "${file}"`);
  }
  const { prepareFolder } = await import("../../io/output.js");
  await prepareFolder(dirname(file));
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) throw new InputError("is a folder", { file });
}

async function write(file: string, content: string): Promise<string[]> {
  const { writeFiles } = await import("../../io/output.js");
  return writeFiles(dirname(file), { [basename(file)]: content });
}

function jsonOf(packing: InstancePacking): object {
  const { instance, capacity, kerf = 0, heuristic, fitness, lowerBound } = packing;
  const { bound, optimal, waste, bins } = packing;
  const about = { instance: instance.name, group: instance.group, unit: instance.unit, capacity, kerf };
  return { ...about, heuristic, fitness, lower_bound: lowerBound, bound, optimal, waste, bins };
}
