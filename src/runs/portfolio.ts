// Writes portfolio.yaml: an experiment file that holds the chosen members, and perhaps their schedule.
import { basename, dirname, join } from "node:path";
import { Document, isSeq } from "yaml";
import type { OptionsOf } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { shellWord } from "../core/shell.js";
import { readText } from "../io/input.js";
import type { Files } from "../io/output.js";
import type { Table } from "../matrix/matrix.js";
import type { Command } from "./command.js";
import { Description } from "./description.js";
import { type Algorithm, experimentOf } from "./experiment.js";
import { EXPERIMENT_KEYS, PORTFOLIO_FILE, PORTFOLIO_VERSION, recordedSettings } from "./options.js";
import { folderFrom, locate, statsOf } from "./paths.js";
import { isTimed } from "./values.js";

/** The programs behind a table. */
export interface Programs {
  readonly algorithms: readonly Omit<Algorithm, "depends">[];
  readonly check?: Command;
  /** By the names that run.json has for them. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** The experiment file that the user named, which must then hold every member. */
  readonly file?: string;
}

/** The programs in an experiment file, or else those that made a folder of `run`, if `folder` is one. */
export function programsIn(file: string | undefined, folder: string): Programs | undefined {
  if (file === undefined) return programsInRun(basename(folder) === "runs.csv" ? dirname(folder) : folder);
  const { algorithms, check, settings } = experimentOf(new Description(file));
  return { algorithms, check, settings: { ...recordedSettings(settings), seed: settings.seed }, file };
}

function programsInRun(out: string): Programs | undefined {
  if (!statsOf(join(out, "run.json"))) return undefined;
  const { algorithms = [], check, options, seed } = JSON.parse(readText(join(out, "run.json")));
  // An older release did not say where a command ran, and a shard may have run on another machine.
  const located = <Stored extends { folder?: string }>(command: Stored): Stored & { folder: string } => {
    const folder = command.folder && locate(locate(process.cwd(), out), command.folder);
    return { ...command, folder: folder && statsOf(folder) ? folder : process.cwd() };
  };
  return {
    algorithms: algorithms.map(({ batch, ...rest }: { batch: boolean }) => ({
      ...located(rest),
      isBatch: batch,
    })),
    check: check && located(check),
    settings: { ...options, seed },
  };
}

/**
 * The file, to be written in `out`. There is none if a member comes from a batch, as it has no command of its own.
 * An earlier one is then removed, or `solve` would go on using the members of that.
 */
export function portfolioFile(
  { algorithms, check, settings: recorded, file }: Programs,
  {
    members: names,
    schedule,
  }: { members: readonly string[] } & Pick<OptionsOf<typeof EXPERIMENT_KEYS>, "schedule">,
  { cutoff }: Pick<Table, "cutoff">,
  out: string,
): Files {
  const members = names.flatMap((name) => algorithms.filter((one) => one.name === name && !one.isBatch));
  const missing = names.find((name) => !members.some((member) => member.name === name));
  if (missing !== undefined && file !== undefined)
    throw new InputError(`it has no algorithm "${missing}", which was chosen; name them as the table does`, {
      file,
    });
  if (missing !== undefined) return { [PORTFOLIO_FILE]: null };

  const [{ folder }] = members;
  const entryOf = (command: Command): unknown =>
    command.folder === folder
      ? commandText(command)
      : { command: commandText(command), folder: folderFrom(out, command.folder) };
  // Only a table of times has a cutoff. If the programs printed those times, the members still have to race.
  const timed = cutoff !== undefined && {
    cutoff,
    ...(!isTimed(recorded.value) && { value: "time", anytime: false }),
  };
  const settings: Record<string, unknown> = { ...recorded, ...timed, check: check && entryOf(check) };
  if (isTimed(settings.value)) settings.minimise = undefined;
  const defaults = { ...recordedSettings({}), seed: EXPERIMENT_KEYS.seed.default };
  const stated = Object.entries(defaults).flatMap(([key, usual]) => {
    const isNeeded = key !== "repeats" && String(settings[key] ?? usual) !== String(usual);
    return isNeeded ? [[key.replaceAll("_", "-"), settings[key]]] : [];
  });

  const document = new Document(
    {
      version: PORTFOLIO_VERSION,
      folder: folderFrom(out, folder),
      algorithms: new Map(
        members.map((member) => [member.name.replace(/\{[A-Za-z_][\w.-]*\}/g, "{$&}"), entryOf(member)]),
      ),
      ...Object.fromEntries(stated),
      schedule,
    },
    { aliasDuplicateObjects: false },
  );
  document.commentBefore =
    " A portfolio for `ensemble-bpp solve`. It may be edited. The commands run in `folder`.";
  const codes = document.get("ok-exit");
  if (isSeq(codes)) codes.flow = true;
  return { [PORTFOLIO_FILE]: document.toString({ lineWidth: 0, flowCollectionPadding: false }) };
}

/** The braces of a placeholder need no quotes, as no shell sees them. */
function commandText({ words }: Command): string {
  const isPlain = (word: string): boolean => !shellWord(word.replace(/[{}]/g, "x")).startsWith("'");
  return words.map((word) => (isPlain(word) ? word : shellWord(word))).join(" ");
}
