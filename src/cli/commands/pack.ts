import { statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../../core/errors.js";
import type { Instance } from "../../instances/instance.js";
import type { ParseOptions } from "../../instances/read.js";
import type { PackStep } from "../../packing/pack.js";
import {
  describePacking,
  type InstancePacking,
  type MethodOptions,
  packingSteps,
} from "../../packing/pack-items.js";
import { binsText } from "../../report/bins-text.js";
import { cutPlan } from "../../report/cut-plan.js";
import { addFileOptions, layoutLines, loadFiles } from "../instance-source.js";
import { interruptible } from "../interrupt.js";
import { addCommonOptions, addExamples, type CommonOptions, listFirst, numberThat } from "../options.js";
import { type MethodFlags, methodOf } from "../pack-method.js";
import { finish, print, warn } from "../print.js";
import { withProgress } from "../progress.js";

interface Options extends CommonOptions, ParseOptions, MethodFlags {
  readonly csv?: boolean;
  readonly html?: string;
  readonly svg?: string;
}

/** How often the search stops to show its progress and to hear Ctrl-C. */
const PAUSE_EVERY_MS = 50;

export function define(command: Command): void {
  const effort = numberThat((value) => value >= 0, "a number of 0 or more");
  command
    .argument("<paths...>", "instance files, folders or archives; - for stdin")
    .option(
      "--effort <times>",
      "work allowed for a better packing and a proof; 0 for none (default: 1)",
      effort,
    )
    .option("--ensemble <file>", "start from the members of an ensemble.json from select")
    .addOption(new Option("--heuristic <name>", "pack with this heuristic alone").conflicts("ensemble"))
    .addOption(new Option("--csv", "print a CSV row for each item and nothing else").conflicts("json"))
    .option("--html <file>", "also write a plan to print, with a checklist of parts")
    .option("--svg <file>", "also draw the patterns in this file");
  addCommonOptions(addFileOptions(command)).action(packFiles);
  listFirst(command, "--capacity", "--kerf", "--group-by", "--html");
  addExamples(
    command,
    "pack cut-list.csv --capacity 2400 --kerf 3 --html plan.html",
    "pack frame.xlsx --capacity 6m --kerf 3mm --group-by Material",
    "pack deck.csv --capacity 12ft --kerf 1/8in",
    "pack orders.zip --csv",
  );
}

async function packFiles(paths: string[], options: Options): Promise<void> {
  const { html, svg, json, csv } = options;
  const method = { ...(await methodOf(options)), effort: options.effort };
  if (html !== undefined) await prepareFile(html, "html");
  if (svg !== undefined) await prepareFile(svg, "svg");
  const { instances, layouts, questions = [] } = await loadFiles(paths, options);
  const packings = await packAll(instances, method, options);

  // Patterns take memory, which a script's millions of bins should not have to spend.
  const isInDoubt = questions.length > 0;
  const plans = html || svg || !(json || csv) ? packings.map((packing) => cutPlan(packing, isInDoubt)) : [];
  const files: string[] = [];
  if (html)
    files.push(await write(html, (await import("../../report/bins-page.js")).binsPage(plans, questions)));
  if (svg) files.push(await write(svg, (await import("../../report/bins-svg.js")).binsSvg(plans)));
  if (csv) {
    for (const { text } of questions) warn(text);
    return print((await import("../../report/bins-csv.js")).binsCsv(packings));
  }
  const read = layouts.length > 0 ? [...layoutLines(layouts), ""] : [];
  const summary = json ? [] : [...read, ...binsText(plans, isInDoubt)];
  finish(options, { summary, json: { packings: packings.map(jsonOf), inputs: layouts }, questions, files });
}

/** After Ctrl-C the search is left, and the instances that remain are packed without one. */
async function packAll(
  instances: readonly Instance[],
  method: MethodOptions,
  options: Options,
): Promise<InstancePacking[]> {
  const packings: InstancePacking[] = [];
  let isStopped = false;
  function* work(): Generator<PackStep | undefined> {
    for (const instance of instances) {
      if (packings.length > 0) yield undefined;
      const steps = packingSteps(instance, isStopped ? { ...method, effort: 0 } : method);
      let step = steps.next();
      for (; !step.done; step = steps.next()) {
        yield step.value;
        if (isStopped) break;
      }
      packings.push(describePacking(instance, step.done ? step.value : step.value.best));
    }
  }

  // Until there is a first packing, Ctrl-C has nothing to save and ends the process at once.
  const steps = work();
  if (steps.next().done) return packings;
  await interruptible((signal) =>
    withProgress(options, "Packing", async (progress) => {
      let paused = 0;
      for (const step of steps) {
        if (Date.now() - paused < PAUSE_EVERY_MS) continue;
        const { name } = instances[packings.length];
        const state = step && `${step.best.bins.length} bins, bound ${step.best.lowerBound}`;
        progress(
          packings.length,
          instances.length,
          step ? `${Math.floor(100 * step.spent)}%, ${state}: ${name}` : name,
        );
        await new Promise(setImmediate);
        isStopped = signal.aborted;
        paused = Date.now();
      }
    }),
  );
  if (isStopped) warn("interrupted, so this is the best packing so far");
  return packings;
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

async function write(file: string, content: string): Promise<string> {
  const { writeFiles } = await import("../../io/output.js");
  const [path] = await writeFiles(dirname(file), { [basename(file)]: content });
  return path;
}

function jsonOf(packing: InstancePacking): object {
  const {
    instance,
    capacity,
    kerf = 0,
    heuristic,
    fitness,
    lowerBound,
    bound,
    optimal,
    waste,
    bins,
  } = packing;
  const { name, group, unit } = instance;
  return {
    instance: name,
    group,
    unit,
    capacity,
    kerf,
    heuristic,
    fitness,
    lower_bound: lowerBound,
    bound,
    optimal,
    waste,
    bins,
  };
}
