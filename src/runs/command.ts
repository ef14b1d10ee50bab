// A command is a list of words with placeholders. No shell ever sees it.
import { basename, dirname, parse } from "node:path";
import { InputError } from "../core/errors.js";

/** These are filled even after a `$`, and cannot be varied. */
export const RESERVED = ["instance", "seed", "cutoff"];

/** What each run fills in. */
export const PLACEHOLDERS = [...RESERVED, "dir", "stem", "scratch"];

/** What the check of a run can be given. */
export const CHECK_PLACEHOLDERS = [...PLACEHOLDERS, "output", "exit_code"];

/** A program and its arguments, which still hold the placeholders that each run fills. */
export interface Command {
  readonly words: readonly string[];
  /** Where it runs. */
  readonly folder: string;
  /** Where on the PATH the first word was found. Runs start this very file, which is the one that is hashed. */
  readonly program?: string;
}

/** Either `{name}`, or `{{name}}`, which stands for the text `{name}`. */
const PLACEHOLDER = /\{(\{[A-Za-z_][\w.-]*\})\}|\{([A-Za-z_][\w.-]*)\}/g;

/** The parts of a word: in single quotes, in double quotes, escaped, or plain. */
const PART = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\]+)/gs;
const WORD = /(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s'"\\])+/gs;

const SHELL_CURE = `bash -o pipefail -c 'solver "$1" | tail -1' bash {instance}`;

/** Splits a command into words by the quoting rules of a POSIX shell. Nothing is expanded. */
export function splitWords(command: string): string[] {
  if (command.replace(WORD, "").trim() !== "")
    throw new InputError("a quote is not closed, or a \\ ends the command");
  const words = (command.match(WORD) ?? []).filter((word) => word !== "\\\n");
  const operator = words.find((word) => /^(\d?[<>]|[|&;])/.test(word));
  if (operator !== undefined) {
    throw new InputError(`"${operator}" needs a shell, and commands run without one; write ${SHELL_CURE}`);
  }
  return words.map((word) =>
    word.replace(PART, (_, single?: string, double?: string, escaped?: string, plain?: string) => {
      const inDouble = double?.replace(/\\([$`"\\\n])/g, (_, mark: string) => (mark === "\n" ? "" : mark));
      return single ?? inDouble ?? plain ?? (escaped === "\n" ? "" : (escaped ?? ""));
    }),
  );
}

/** The names of the placeholders in some words. A shell's own `${HOME}` is not one. */
export function placeholdersIn(words: readonly string[], known: readonly string[] = RESERVED): string[] {
  return words.flatMap((word) =>
    [...word.matchAll(PLACEHOLDER)]
      .filter((match) => match[2] && (word[match.index - 1] !== "$" || known.includes(match[2])))
      .map((match) => match[2]),
  );
}

/** Fills some placeholders, and leaves the rest of the word for `fill`. */
export function fillSome(word: string, values: ReadonlyMap<string, string>): string {
  return word.replace(PLACEHOLDER, (text, _, name: string) => values.get(name) ?? text);
}

/** Fills a word in one pass, so that braces in a file's name stay as they are. */
export function fill(word: string, values: ReadonlyMap<string, string>): string {
  return word.replace(PLACEHOLDER, (text, literal: string | undefined, name: string, at: number) => {
    const isShellVariable = word[at - 1] === "$" && !RESERVED.includes(name);
    return literal ?? (isShellVariable ? text : (values.get(name) ?? text));
  });
}

/** The values of the placeholders that follow from an instance's path. */
export function valuesOfPath(path: string): Map<string, string> {
  return new Map([
    ["instance", path],
    ["dir", dirname(path)],
    ["stem", parse(path).name],
  ]);
}

/** A path that is pasted into a shell's script is read as code, so it must hold nothing that a shell acts on. */
export function checkNotPasted(name: string, words: readonly string[], paths: readonly string[]): void {
  for (const key of placeholdersIn([shellScriptIn(words)])) {
    const texts = paths.map((path) => valuesOfPath(path).get(key) ?? "");
    const unsafe = texts.find((text) => /[^\p{L}\p{N}_./+,:=@%-]/u.test(text));
    if (unsafe === undefined) continue;
    throw new InputError(
      `${name}: the shell would read "${unsafe}" as code; pass it as an argument: ${SHELL_CURE}`,
    );
  }
}

/** The words that start with `~/` or a variable, which the user may expect a shell to expand. */
export function unexpandedIn(words: readonly string[]): string[] {
  const script = shellScriptIn(words);
  return words.filter((word) => word !== script && /^(-[-\w]+=)?(~\/|\$\{?[A-Z_]+\}?(\/|$))/.test(word));
}

/** The script in a command such as `nice bash -ec SCRIPT`, if it has one. */
function shellScriptIn(words: readonly string[]): string {
  const shell = words.findIndex((word) => /^(a|ba|da|k|z|fi)?sh$/.test(basename(word)));
  const rest = shell < 0 ? [] : words.slice(shell + 1);
  const operand = rest.findIndex(
    (word, at) => !/^[-+]/.test(word) && !/^[-+][a-z]*o$/i.test(rest[at - 1] ?? ""),
  );
  return operand > 0 && rest.slice(0, operand).some((word) => /^-[a-z]*c/.test(word)) ? rest[operand] : "";
}
