// What the command line does when a file cannot be read without answers: it shows what it saw, and asks.
import { existsSync, statSync } from "node:fs";
import type { InputError } from "../core/errors.js";
import type { Choice } from "../core/questions.js";
import { shellLine } from "../core/shell.js";
import { MOST_LISTED, someOf } from "../rows/names.js";
import { columns, printable, questionBlock } from "./print.js";

/** Shows the columns and the questions. Returns the arguments to go on with, if someone was there to answer. */
export async function followUp(error: InputError, args: readonly string[]): Promise<string[] | undefined> {
  const tell = (lines: readonly string[]): void => console.error(lines.map(printable).join("\n"));
  const seen = error.columns
    .slice(0, MOST_LISTED)
    .map(({ heading, role, kind, distinct, sample }) => [heading, role, kind, `${distinct}`, someOf(sample)]);
  const more = error.columns.length - seen.length;
  if (seen.length > 0)
    tell([
      "",
      ...columns([["column", "role", "kind", "distinct", "sample"], ...seen]),
      ...(more > 0 ? [`  and ${more} more`] : []),
    ]);

  const isLive = canAsk(error, args);
  const words: string[] = [];
  for (const question of error.questions) {
    tell(["", ...questionBlock(question)]);
    const choice = isLive ? await pick(question.choices) : question.choices[0];
    if (!choice) return undefined;
    words.push(...choice.options);
  }
  // After "--", options would be taken for paths.
  const answered = args.toSpliced(args.includes("--") ? args.indexOf("--") : args.length, 0, ...words);
  tell([
    "",
    isLive ? "Next time, give:" : "With the first choices, the command is:",
    `  ${shellLine(["npx", "ensemble-bpp", ...answered])}`,
  ]);
  return isLive ? answered : undefined;
}

/** A script must never wait for an answer, and a pipe cannot be read a second time. */
function canAsk({ file = "-" }: InputError, args: readonly string[]): boolean {
  const isScripted = process.env.CI || args.includes("--json") || args.includes("--strict");
  const isPipe = file === "-" || (existsSync(file) && statSync(file).isFIFO());
  return (
    !isScripted && !isPipe && [process.stdin, process.stdout, process.stderr].every(({ isTTY }) => isTTY)
  );
}

/** Asks until a choice's number is typed. Enter takes the first, and the end of the input none. */
async function pick(choices: readonly Choice[]): Promise<Choice | undefined> {
  const { createInterface } = await import("node:readline");
  const prompt = `Choice, from 1 to ${choices.length} [1]: `;
  const lines = createInterface({ input: process.stdin, output: process.stderr, prompt, terminal: false });
  try {
    lines.prompt();
    for await (const line of lines) {
      const choice = choices[Number(line.trim() || 1) - 1];
      if (choice) return choice;
      lines.prompt();
    }
    return undefined;
  } finally {
    lines.close();
  }
}
