// What a file means is often not in the file. Its owner knows, so a reader that is in doubt asks.
import { shellLine } from "./shell.js";

/** One way to answer a question. */
export interface Choice {
  readonly text: string;
  /** The words to append to the command, as they are. */
  readonly options: readonly string[];
}

/** Something that a file leaves open, and that could change the answer. */
export interface Question {
  /** The heading of the column, or the name of the row, that raised it. */
  readonly about: string;
  readonly text: string;
  /** The likeliest comes first. */
  readonly choices: readonly Choice[];
}

/** A column as a reader saw it, to help in answering. */
export interface SeenColumn {
  readonly heading: string;
  readonly role: string;
  readonly kind: string;
  /** How many different cells it has, in as many rows as were looked at. */
  readonly distinct: number;
  readonly sample: readonly string[];
}

/** A question and its numbered choices, each above the options that give it. */
export function questionLines({ text, choices }: Question): string[] {
  const numbered = choices.flatMap((choice, at) => [
    `  ${at + 1}. ${choice.text}`,
    `       ${shellLine(choice.options)}`,
  ]);
  return [text, ...numbered];
}
