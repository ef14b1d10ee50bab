import { type Command, Option } from "commander";
import { DEFAULT_EVALUATIONS, DEFAULTS, evolve } from "../../evolution/evolve.js";
import type { SearchOptions } from "../../evolution/search.js";
import { SURVIVAL_METRICS } from "../../evolution/selection.js";
import { manifestFile } from "../../io/manifest.js";
import { prepareFolder, writeFiles } from "../../io/output.js";
import { evolutionFiles, ONLINE_CAUTION, scoreTable } from "../../report/evolution.js";
import { counted, wrapped } from "../../report/format.js";
import { GENERATED_LABEL } from "../../report/render.js";
import { addInstanceOptions, type InstanceOptions, layoutLines, loadInstances } from "../instance-source.js";
import { interruptible } from "../interrupt.js";
import {
  addCommonOptions,
  addExamples,
  type CommonOptions,
  listFirst,
  numberThat,
  oneOf,
  wholeNumber,
} from "../options.js";
import { columns, finish, warn } from "../print.js";
import { withProgress } from "../progress.js";

interface Options extends CommonOptions, InstanceOptions, SearchOptions {
  readonly online?: boolean;
  readonly test?: string[];
  readonly train: number;
}

export function define(command: Command): void {
  const count = numberThat((n) => Number.isSafeInteger(n) && n > 0, "a whole number above 0, or auto");
  const size = (text: string): Options["size"] => (text === "auto" ? text : count(text));
  const share = numberThat((value) => value > 0 && value <= 1, "a share above 0 and at most 1");
  const { offline, online } = DEFAULT_EVALUATIONS;
  command
    .argument("[paths...]", "instance files, folders or archives; without any, --suite decides")
    .option("--online", "items come in file order, and each is placed for good")
    .option("--size <k>", "members of the set, or auto for NELLI's rule", size, DEFAULTS.size)
    .addOption(
      new Option("--test <path>", "instances to hold out; may be repeated")
        .argParser((path, earlier: string[] = []) => [...earlier, path])
        .conflicts("train"),
    )
    .option(
      "--evaluations <n>",
      `how many formulas to try (default: ${offline}, or ${online} online)`,
      wholeNumber(1),
    )
    .option("--train <share>", "without --test, the share to train on", share, DEFAULTS.train)
    .option(
      "--metric <name>",
      `what keeps a formula in the population: ${SURVIVAL_METRICS.join(", ")}`,
      oneOf(SURVIVAL_METRICS),
      DEFAULTS.metric,
    );
  addCommonOptions(addInstanceOptions(command)).action(evolveToFolder);
  listFirst(command, "--online", "--size", "--test", "--evaluations");
  addExamples(
    command,
    "evolve",
    "evolve train.zip --online --test test.zip",
    "evaluate other/ --pool results/heuristics.json",
  );
}

async function evolveToFolder(paths: string[], options: Options): Promise<void> {
  const { out, seed, size, metric, train, threads } = options;
  await prepareFolder(out);
  const suite = await loadInstances(paths, options);
  const test = options.test && (await loadInstances(options.test, { ...options, suite: "auto" }));

  await interruptible(async (signal) => {
    const settings = {
      online: options.online,
      size,
      metric,
      evaluations: options.evaluations,
      seed,
      threads,
      train,
      test,
    };
    const evolution = await withProgress(options, "Evolving", (progress) =>
      evolve(suite, { ...settings, progress, signal, warn }),
    );
    const { heuristics: _, history: __, ...json } = evolution;
    const { online, members, instances, evaluations } = evolution;
    if (signal.aborted) warn("interrupted, so this is the best set so far");

    const shaping = {
      online,
      size,
      metric,
      evaluations,
      ...(test ? { test_sha256: test.sha256 } : { train }),
    };
    const files = await writeFiles(out, {
      ...(await evolutionFiles(evolution, suite.name)),
      ...manifestFile({
        command: "evolve",
        options: shaping,
        seed,
        suite: suite.name,
        input_sha256: suite.sha256,
      }),
    });
    const summary = [
      ...layoutLines([...(suite.layouts ?? []), ...(test?.layouts ?? [])]),
      `Tried ${counted(evaluations, "formula")} on ${counted(instances.train, "instance")}, and held out ${instances.test || "none"}.`,
      ...(suite.name === "generated" ? [`${GENERATED_LABEL}.`] : []),
      "",
      ...columns(scoreTable(evolution)),
      ...(online ? ["", ...wrapped(ONLINE_CAUTION)] : []),
      "",
      `Each member takes the ${online ? "bin" : "item"} for which its formula is highest:`,
      ...members.map(({ name, formula }) => `  ${name.padEnd(10)} ${formula}`),
    ];
    finish(options, { summary, json: { suite: suite.name, ...json }, files });
  });
}
