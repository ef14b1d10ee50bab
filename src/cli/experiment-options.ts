// The flags that describe an experiment, for `run` and `solve`. They are declared in runs/options.ts.
import { type Command, Option } from "commander";
import { Given } from "../runs/given.js";
import { DECLARATIONS, spelt } from "../runs/options.js";

export function addExperimentOptions(command: Command): Command {
  for (const [key, { type, help, argument, flag, aliases = [], only, default: usual }] of DECLARATIONS) {
    if (help === undefined || (only ?? command.name()) !== command.name()) continue;
    const isList = !["boolean", "number", "string"].includes(type);
    const notes = [...(usual ? [`default: ${usual}`] : []), ...(isList && !usual ? ["may be repeated"] : [])];
    const option = new Option(
      `--${flag ?? spelt(key)}${argument ? ` <${argument}>` : ""}`,
      help + notes.map((note) => ` (${note})`).join(""),
    );
    command.addOption(
      isList ? option.argParser((text, earlier: string[] = []) => [...earlier, text]) : option,
    );
    if (type !== "boolean") continue;
    for (const alias of aliases)
      command.addOption(new Option(`--${alias}`).implies({ [key]: true }).hideHelp());
  }
  return command;
}

/** The options that were typed, still as text. */
export function typedOptions(command: Command, instances?: readonly string[]): Given {
  const typed = DECLARATIONS.flatMap(([key, { flag = key }]) =>
    command.getOptionValueSource(flag) === "default" ? [] : [[key, command.getOptionValue(flag)]],
  );
  return new Given({ ...Object.fromEntries(typed), instances }, process.cwd());
}
