// What a file means is often not in the file. Its owner knows, so a reader that is in doubt asks.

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
