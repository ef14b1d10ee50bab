import type { Amount } from "../../rows/amounts.js";
import { isNumber } from "../../rows/numbers.js";
import type { ParsedInstance } from "../scale.js";
import type { Source } from "./format.js";
import { opening, Words } from "./words.js";

export function recognises(source: Source): boolean {
  const [count, name, heading] = opening(source);
  return heading?.length > 1 && count.length === 1 && !name.every(isNumber);
}

/** The number of problems; then for each a name, `capacity items best`, and the sizes. */
export function read(source: Source): ParsedInstance[] {
  const words = new Words(source);
  const declared = words.count("problems");
  const problems: ParsedInstance[] = [];
  while (words.left > 0) problems.push(readProblem(words));
  declared.check(problems.length);
  return problems;
}

function readProblem(words: Words): ParsedInstance {
  const titleLine = words.line;
  const name = Array.from({ length: words.leftOnLine() }, () => words.word("a name")).join(" ");
  const width = words.leftOnLine();
  if (width !== 2 && width !== 3) {
    const cause = isNumber(name)
      ? "more sizes than were declared"
      : `expected "capacity items best" below ${name}`;
    throw words.fault(cause, titleLine);
  }
  const capacity = words.number("the capacity");
  const declared = words.count("items");
  // The best known result is not always the optimum, so it is not kept.
  if (width === 3) words.number("the best known result");

  // The sizes run up to the next name, which does not start as a number does.
  const items: Amount[] = [];
  while (items.length < declared.value && /^[\d.,+-]/.test(words.next ?? ""))
    items.push(words.number("a size"));
  declared.check(items.length, ` in ${name}`);
  return { name, capacity, items };
}
