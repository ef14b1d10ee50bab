import type { Question } from "../core/questions.js";
import type { SuiteName } from "../io/manifest.js";
import { sha256 } from "../io/sha256.js";
import type { ListLayout } from "./formats/format.js";
import type { Instance } from "./instance.js";

export interface Suite {
  readonly name: SuiteName;
  readonly instances: Instance[];
  /** Of the instances themselves, so it is the same whatever files or formats they came in. */
  readonly sha256: string;
  /** How the columns were read, of those files that were tables. */
  readonly layouts?: readonly ListLayout[];
  /** What its files left open. */
  readonly questions?: readonly Question[];
}

export function suiteOf(name: SuiteName, instances: Instance[]): Suite {
  return { name, instances, sha256: sha256(jsonLines(instances)) };
}

/** The first release hashed the paper's suite differently when its optima could not be had. */
const PAPER_SHA256 = {
  withoutOptima: "e68191235502cc2f5c85a171db6df6905c5217992de0f699ec31dbae637fd019",
  withOptima: "5d5eba0500a0b00bb39f64228bd56d4cf2ded68c87bac2a99c8a0c5663aa0e75",
};

/** A suite's hash as it is today, given the one in a stored file. */
export function canonicalSha256(stored: string): string {
  return stored === PAPER_SHA256.withoutOptima ? PAPER_SHA256.withOptima : stored;
}

/** The text that a suite's hash is taken of: all that an evaluation depends on, an instance to a line. */
export function* jsonLines(instances: readonly Instance[]): Iterable<string> {
  for (const { name, capacity, sizes, optimum } of instances) {
    yield `${JSON.stringify({ name, capacity, sizes, optimum })}\n`;
  }
}

/** Code-unit order, which is the same in every locale. */
export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}
