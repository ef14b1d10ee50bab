import { PAPER_METRICS } from "../ensembles/metrics.js";

/** Writes scores with the same decimals, enough to give the largest of these so many digits. */
export function scoreFormat(scores: readonly number[], digits = 5): (score: number) => string {
  const largest = scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0);
  const decimals = largest === 0 ? 0 : digits - 1 - Math.floor(Math.log10(largest));
  if (decimals < -6 || decimals > 9) return (score) => score.toExponential(digits - 1);
  return (score) => score.toFixed(Math.max(decimals, 0));
}

export function pValueText(p: number): string {
  return p < 0.001 ? p.toExponential(0) : p.toFixed(3);
}

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(10))}%`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function methodLabel(method: string): string {
  const isPapers = ["random", "elite", ...PAPER_METRICS].includes(method);
  return isPapers ? method : `${method} (beyond the paper)`;
}

/** A summary fits a terminal of this many columns. */
export const LINE_WIDTH = 80;

/** Breaks text into lines of a summary, between words where it can. */
export function wrapped(text: string): string[] {
  const [first, ...words] = text.match(new RegExp(`\\S{1,${LINE_WIDTH}}`, "gu")) ?? [""];
  return wrappedList(first, words, { separator: "", indent: 0 }).map((line) => line.trimStart());
}

/** Lists the phrases after the opening, on as many lines as they need. */
export function wrappedList(
  opening: string,
  phrases: readonly string[],
  { separator = ",", indent = opening.length } = {},
): string[] {
  const lines = [opening];
  for (const [index, phrase] of phrases.entries()) {
    const text = ` ${phrase}${index < phrases.length - 1 ? separator : ""}`;
    const { length } = lines[lines.length - 1];
    if (length > indent && length + text.length > LINE_WIDTH) lines.push(" ".repeat(indent));
    lines[lines.length - 1] += text;
  }
  return lines;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Returns a function that shortens any of these names to at most `width` characters. Different names get
 * different labels: where cutting out the middle would make some alike, the places where they differ are kept.
 */
export function shortLabels(names: readonly string[], width = 34): (name: string) => string {
  const alike = new Map<string, string[]>();
  for (const name of new Set(names)) {
    const label = shortened(name, width);
    const group = alike.get(label);
    if (group) group.push(name);
    else alike.set(label, [name]);
  }
  const labels = new Map<string, string>();
  const taken = new Set(names.filter((name) => [...name].length <= width));
  for (const group of alike.values()) {
    const letters = group.map((name) => [...name]);
    const forks = forksOf(letters);
    group.forEach((name, at) => {
      if (letters[at].length <= width) return;
      let label = excerpt(letters[at], forks[at], width);
      // Names that differ in too many places to show are numbered.
      for (let number = at + 1; taken.has(label); number++) {
        label = `${shortened(name, width - `${number}`.length - 2)} #${number}`;
      }
      taken.add(label);
      labels.set(name, label);
    });
  }
  return (name) => labels.get(name) ?? shortened(name, width);
}

export function shortened(text: string, width: number): string {
  return excerpt([...text], [], width);
}

/** For each name, the places at which it first differs from one of the others. */
function forksOf(names: readonly string[][]): number[][] {
  const forks = names.map((): number[] => []);
  const pending = [{ group: [...names.keys()], place: 0 }];
  for (const { group, place } of pending) {
    if (group.length < 2) continue;
    const letters = new Set(group.map((name) => names[name][place]));
    if (letters.size > 1) for (const name of group) forks[name].push(place);
    for (const letter of letters) {
      pending.push({ group: group.filter((name) => names[name][place] === letter), place: place + 1 });
    }
  }
  return forks;
}

/** As much as fits of a name's start, its end and what lies around the given places, with "…" in the gaps. */
function excerpt(letters: readonly string[], places: readonly number[], width: number): string {
  if (letters.length <= width) return letters.join("");
  // The letters are taken in order of their distance from these points. The start counts double.
  const distance = (at: number): number =>
    Math.min(1 + at / 2, letters.length - at, ...places.map((place) => Math.abs(at - place)));
  const wanted = [...letters.keys()].sort((a, b) => distance(a) - distance(b));
  for (let kept = width - 1; kept > 0; kept--) {
    const shown = wanted.slice(0, kept).sort((a, b) => a - b);
    const parts = shown.flatMap((at, i) =>
      at > (shown[i - 1] ?? -1) + 1 ? ["…", letters[at]] : [letters[at]],
    );
    if (shown[kept - 1] < letters.length - 1) parts.push("…");
    if (parts.length <= width) return parts.join("");
  }
  return "…";
}
