import { join } from "node:path";
import type { Command } from "commander";
import { numbers } from "../../core/declared-options.js";
import { generatedSuite } from "../../instances/generated.js";
import { PAPER, paperSuite } from "../../instances/paper.js";
import { plainText } from "../../instances/plain.js";
import { writeFiles } from "../../io/output.js";
import { defaultSources, fillCache } from "../../io/published.js";
import { addDeclared, addExamples, type CommonOptions, completeCommand } from "../options.js";
import { columns, finish } from "../print.js";

export function define(command: Command): void {
  const timeout = {
    argument: "<seconds>",
    help: "how long a download may take",
    takes: numbers("a number of seconds, up to 86400", (value) => value > 0 && value <= 86_400),
    default: defaultSources().seconds,
  };
  const fetching = command.command("fetch").description("put the paper's instances in the cache, verified");
  completeCommand(addDeclared(fetching, { timeout }), {
    examples: ["data fetch"],
    main: ["--timeout"],
  }).action(fetchPaper);

  const examples = ["data generate --out stand-ins", "data generate --seed 2 --out fresh"];
  const generating = command
    .command("generate")
    .description("write stand-ins as files, in results/generated or --out");
  completeCommand(generating, { examples, main: ["--out", "--seed"] }).action(generate);
  addExamples(command, ["data fetch", ...examples]);
}

async function fetchPaper(options: CommonOptions & { timeout: number }): Promise<void> {
  const sources = {
    ...defaultSources(),
    seconds: options.timeout,
    ...(options.offline && { offline: true }),
  };
  const published = [...PAPER.archives, PAPER.optima];
  const files = await fillCache(published, sources);
  const rows = published.map(({ name, source, licence }) => [name, source, licence]);
  const { instances, sha256 } = await paperSuite(sources);

  finish(options, {
    summary: [
      `The paper's ${instances.length} instances and their optima are in the cache, verified.`,
      "",
      ...columns([["file", "source", "licence"], ...rows]),
      ...(files.length > 0 ? [] : ["", `Nothing was missing from ${sources.cache}`]),
    ],
    json: { suite: "paper", instances: instances.length, sha256, cache: sources.cache, archives: published },
    files,
  });
}

async function generate(options: CommonOptions, command: Command): Promise<void> {
  // So many files would bury the tables in the default folder.
  const folder =
    command.getOptionValueSource("out") === "default" ? join(options.out, "generated") : options.out;
  const { instances, sha256 } = generatedSuite(options.seed);
  const files = Object.fromEntries(
    instances.map((instance) => [`${instance.name}.txt`, plainText(instance)]),
  );
  await writeFiles(folder, files);

  finish(options, {
    summary: [
      `Generated ${instances.length} stand-ins with seed ${options.seed}: not the paper's instances.`,
    ],
    json: { suite: "generated", seed: options.seed, instances: instances.length, sha256 },
    files: [folder],
  });
}
