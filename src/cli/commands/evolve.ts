import type { Command } from "commander";
import { manifestEntries } from "../../core/declared-options.js";
import { EVOLVE_OPTIONS, type EvolveOptions, evolve } from "../../evolution/evolve.js";
import { manifestFile } from "../../io/manifest.js";
import { prepareFolder, writeFiles } from "../../io/output.js";
import { evolutionFiles, ONLINE_CAUTION, scoreTable } from "../../report/evolution.js";
import { counted, wrapped } from "../../report/format.js";
import { GENERATED_LABEL } from "../../report/render.js";
import { addInstanceOptions, type InstanceOptions, layoutLines, loadInstances } from "../instance-source.js";
import { interruptible } from "../interrupt.js";
import { addDeclared, type CommonOptions, completeCommand } from "../options.js";
import { columns, finish, warn } from "../print.js";
import { withProgress } from "../progress.js";

type Options = CommonOptions & InstanceOptions & Omit<EvolveOptions, "test"> & { readonly test?: string[] };

export function define(command: Command): void {
  const gather = (path: string, earlier: string[] = []): string[] => [...earlier, path];
  addDeclared(command, EVOLVE_OPTIONS)
    .argument("[paths...]", "instance files, folders or archives; without any, --suite decides")
    .option("--test <path>", "instances to hold out; may be repeated", gather);
  completeCommand(addInstanceOptions(command), {
    examples: [
      "evolve",
      "evolve train.zip --online --test test.zip",
      "evaluate other/ --pool results/heuristics.json",
    ],
    main: ["--online", "--size", "--test", "--evaluations"],
  }).action(evolveToFolder);
}

async function evolveToFolder(paths: string[], options: Options): Promise<void> {
  const { out, seed } = options;
  await prepareFolder(out);
  const suite = await loadInstances(paths, options);
  const test = options.test && (await loadInstances(options.test, { ...options, suite: "auto" }));

  await interruptible(async (signal) => {
    const evolution = await withProgress(options, "Evolving", (progress) =>
      evolve(suite, { ...options, test, progress, signal, warn }),
    );
    const { heuristics: _, history: __, ...json } = evolution;
    const { online, members, instances, evaluations } = evolution;
    if (signal.aborted) warn("interrupted, so this is the best set so far");

    const used = { ...options, online, evaluations, train: test ? undefined : options.train };
    const recorded = { ...manifestEntries(used, EVOLVE_OPTIONS), test_sha256: test?.sha256 };
    const files = await writeFiles(out, {
      ...(await evolutionFiles(evolution, suite.name)),
      ...manifestFile({
        command: "evolve",
        options: recorded,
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
    finish(options, {
      summary,
      json: { suite: suite.name, ...json },
      questions: [...(suite.questions ?? []), ...(test?.questions ?? [])],
      files,
    });
  });
}
