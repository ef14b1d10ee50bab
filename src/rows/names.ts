// How the names in a file are found by options, and shown in messages.
import { oneLine } from "../core/doubts.js";

/** One name or several. */
export type Names = string | readonly string[];

export function listed(names: Names = []): readonly string[] {
  return typeof names === "string" ? [names] : names;
}

/** The index of a name: as it is written, else in any letter case, else without its unit. −1 if it is absent. */
export function indexOfName(names: readonly string[], wanted: string): number {
  const forms = [
    (name: string) => name,
    (name: string) => oneLine(name).toLowerCase(),
    (name: string) => splitUnit(oneLine(name)).name.toLowerCase(),
  ];
  for (const form of forms) {
    const index = names.map(form).indexOf(form(wanted));
    if (index >= 0) return index;
  }
  return -1;
}

/** Whether a name matches a pattern in which `*` stands for any text, and `\*` for a star. */
export function isLike(written: string, pattern: string): boolean {
  const name = oneLine(written);
  const [first, ...rest] = oneLine(pattern)
    .split(/(?<!\\)\*/)
    .map((part) => part.replaceAll("\\*", "*"));
  const last = rest.pop();
  if (last === undefined) return name === first;
  let at = name.startsWith(first) ? first.length : -1;
  for (const part of rest) {
    const found = at < 0 ? -1 : name.indexOf(part, at);
    at = found < 0 ? -1 : found + part.length;
  }
  return at >= 0 && name.length - last.length >= at && name.endsWith(last);
}

/** The pattern that matches this name alone. */
export function patternFor(name: string): string {
  return name.replaceAll("*", "\\*");
}

/** Tests names against the patterns of an option, and remembers what it matched. */
export class Patterns {
  readonly matched = new Set<string>();
  readonly unused: Set<string>;
  readonly all: readonly string[];
  readonly #known = new Map<string, boolean>();

  constructor(patterns?: Names) {
    this.all = listed(patterns);
    this.unused = new Set(this.all);
  }

  /** Whether a pattern matches the name, with or without its unit. */
  test(name: string): boolean {
    if (this.all.length === 0) return false;
    if (!this.#known.has(name)) {
      const hits = this.all.filter((pattern) => isLike(name, pattern) || splitUnit(name).name === pattern);
      for (const pattern of hits) this.unused.delete(pattern);
      if (hits.length > 0) this.matched.add(name);
      this.#known.set(name, hits.length > 0);
    }
    return this.#known.get(name) === true;
  }
}

/** Tests a cell against words in any letter case, and against numbers in any spelling. */
export function wordMatcher(words?: Names): (cell: string) => boolean {
  const plain = (word: string): string =>
    word === "" || Number.isNaN(Number(word)) ? oneLine(word).toLowerCase() : String(Number(word));
  const wanted = new Set(listed(words).map(plain));
  return (cell) => wanted.size > 0 && wanted.has(plain(cell));
}

/** Splits "Time (s)" or "Time [s]" into its name and unit. */
export function splitUnit(heading: string): { name: string; unit?: string } {
  const unit = /[([]([^()[\]]+)[)\]]$/.exec(heading);
  return unit ? { name: heading.slice(0, unit.index).trim(), unit: unit[1] } : { name: heading };
}

export function withoutAccents(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "");
}

/** A name as it was before our CSV writer guarded it from spreadsheets with an apostrophe. */
export function unescapeName(cell: string): string {
  return cell.replace(/^'(?=[-=+@\t\n＝＋－＠])/, "");
}

/** How many names a message lists when the user has to choose among them. */
export const MOST_LISTED = 40;

/** Text from a file as it stands in a message. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/** The first few names, for a message. */
export function someOf(names: readonly string[], most = 5): string {
  return (
    names.slice(0, most).map(quoted).join(", ") +
    (names.length > most ? ` and ${names.length - most} more` : "")
  );
}
