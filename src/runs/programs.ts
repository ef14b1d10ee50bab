// Finds a command's program, says why it cannot be started, and finds the code behind a script.
import { accessSync, closeSync, constants, openSync, readSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute } from "node:path";
import { InputError } from "../core/errors.js";
import { locate, statsOf } from "./paths.js";

/** A longer script is most likely generated, and only this much of it is searched. */
const SCRIPT_BYTES = 1 << 16;

/** Linux reads no more than this of a script's first line. */
const FIRST_LINE_BYTES = 256;

/** The endings of files that an interpreter runs. */
export const CODE = /\.(py|[cm]?[jt]s|sh|pl|rb|R|jl|lua|jar|java)$/;

/** The system's own tools, such as `sort`, are not hashed for a script. Shards from two machines would never merge. */
const SYSTEM = /^(\/usr)?\/s?bin\//;

const SHEBANG = /^#![ \t]*(?:\/usr\/bin\/env +(?:-S +)?(\w[^ \n=]*)(?= |\n)|([^ \t\n]+))/;
const PYTHON_IMPORT = /^[ \t]*(?:from|import) +([\w.]+)/gm;

export const INTERPRETER = /^(python[\d.]*|pypy3?|node|(ba|da|z)?sh|perl|ruby|Rscript|julia|lua|java)$/;

/** Options that may come between an interpreter and its script. After any other, a word may be no script. */
const BEFORE_SCRIPT = /^-(u|B|O+|jar|X\w+)$/;

/** The file that the system would start for this word, when run in `folder`. */
export function findProgram(word: string, folder: string): string | undefined {
  const folders = word.includes("/") ? [""] : (process.env.PATH ?? "/usr/bin:/bin").split(delimiter);
  return folders.map((entry) => locate(locate(folder, entry), word)).find(isExecutable);
}

/** The program of a command. If that or its script is missing or cannot be started, the error gives the likely cure. */
export function checkedProgram([word, ...rest]: readonly string[], folder: string): string {
  const program = findProgram(word, folder);
  if (program === undefined) throw new InputError(whyMissing(word, folder));
  const interpreter = interpreterOf(program);
  if (interpreter?.endsWith("\r"))
    throw new InputError(`the script "${word}" has Windows line ends; convert them`);
  if (interpreter !== undefined && !findProgram(interpreter, folder)) {
    throw new InputError(`the script "${word}" starts with ${interpreter}, which was not found`);
  }
  const script = INTERPRETER.test(basename(word)) && rest.find((other) => !BEFORE_SCRIPT.test(other));
  if (script && CODE.test(script) && !/^-|\{/.test(script) && !isFile(locate(folder, script))) {
    throw new InputError(
      `the script "${script}" was not found${isAbsolute(script) ? "" : ` from ${folder}`}`,
    );
  }
  return program;
}

function whyMissing(word: string, folder: string): string {
  if (/^\w+=/.test(word)) return `"${word}" is no program; to set a variable, write env ${word} before it`;
  if (/^[~$]/.test(word)) return `"${word}" is not expanded, as commands run without a shell; write its path`;
  const path = locate(folder, word);
  if (isExecutable(path)) return `the program "${word}" is not on the PATH; write ./${word}`;
  if (isFile(path)) return `"${word}" is not executable; use chmod +x, or put its interpreter before it`;
  const where = word.includes("/") ? (isAbsolute(word) ? "" : ` from ${folder}`) : " on the PATH";
  return `the program "${word}" was not found${where}`;
}

/** The program that a script's first line names. */
function interpreterOf(script: string): string | undefined {
  const [, viaEnv, direct] = SHEBANG.exec(startOf(script, FIRST_LINE_BYTES)) ?? [];
  return viaEnv ?? direct;
}

/**
 * Gives these files and the code behind them, for a command that runs in `folder`. Without it a solver that was
 * rebuilt behind its launcher would keep its old results. Data files are left out, as a script may write those.
 */
export function withCodeBehind(files: readonly string[], folder: string): string[] {
  const found = new Set(files);
  for (const file of found) {
    if (!isFile(file)) continue;
    const interpreter = interpreterOf(file);
    if (interpreter === undefined && (!CODE.test(file) || file.endsWith(".jar"))) continue;
    // /bin/sh differs between machines without changing what a script does, so it is not hashed.
    const program = interpreter && interpreter !== "/bin/sh" && findProgram(interpreter, folder);
    if (program) found.add(program);
    if (!SYSTEM.test(file)) for (const path of mentionedIn(file, folder)) found.add(path);
  }
  return [...found];
}

function mentionedIn(script: string, folder: string): string[] {
  const text = startOf(script, SCRIPT_BYTES).replace(/^[ \t]*(#|\/\/).*/gm, "");
  // Of "$HERE/solver" or "$(dirname "$0")/solver" this leaves "/solver", which is looked for beside the script.
  const words = text.replace(/\$\w+/g, " ").match(/[\p{L}\p{N}_./+-]+/gu) ?? [];
  const modules = [...text.matchAll(PYTHON_IMPORT)].map(([, name]) => `${name.replaceAll(".", "/")}.py`);
  return [...new Set([...words, ...modules])]
    .filter((word) => word.includes("/") || CODE.test(word))
    .flatMap((word) => [locate(dirname(script), `./${word}`), locate(folder, word)])
    .filter((path) => !SYSTEM.test(path) && (CODE.test(path) ? isFile(path) : isProgram(path)));
}

/** On some file systems every file is executable, so a program must also be a script or a binary. */
export function isProgram(path: string): boolean {
  return isExecutable(path) && /^#!|\0/.test(startOf(path, FIRST_LINE_BYTES));
}

/** The start of a file, or nothing if it may be run but not read. */
function startOf(path: string, bytes: number): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const buffer = Buffer.allocUnsafe(bytes);
    return buffer.toString("utf8", 0, readSync(descriptor, buffer));
  } catch {
    return "";
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

const isFile = (path: string): boolean => statsOf(path)?.isFile() ?? false;

function isExecutable(path: string): boolean {
  if (!isFile(path)) return false;
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
