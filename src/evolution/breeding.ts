// Makes formulas: at random, and from parents.
import { type Random, randomIndex } from "../core/random.js";
import {
  type Formula,
  formulaText,
  OPERATORS,
  type Operator,
  simplified,
  subformulas,
} from "../formulas/formula.js";

/** A longer formula is slower, harder to read, and more likely to fit only the training instances. */
const MOST_PARTS = 31;

const CONSTANT_SHARE = 0.2;

/** Returns a function that makes a new formula: from the parents that it asks for, or else at random. */
export function breeder(terms: readonly string[], random: Random): (parent?: () => Formula) => Formula {
  const anyOf = <Value>(values: readonly Value[]): Value => values[randomIndex(random, values.length)];
  const operator = (): Operator => anyOf(Object.keys(OPERATORS) as Operator[]);
  const rounded = (value: number): number => Number(value.toPrecision(2));

  function grown(depth: number): Formula {
    if (depth > 0) return [operator(), grown(randomIndex(random, depth)), grown(randomIndex(random, depth))];
    return random() < CONSTANT_SHARE ? rounded((0.1 + random()) * anyOf([0.1, 0.3, 1, 3])) : anyOf(terms);
  }

  /** Each gives what replaces one part of a parent. The first two take from another parent, and so are crossovers. */
  const changes: ((part: Formula, parent: () => Formula) => Formula)[] = [
    (_, parent) => anyOf(subformulas(parent())),
    (part, parent) => [operator(), part, anyOf(subformulas(parent()))],
    () => grown(randomIndex(random, 3)),
    (part) => [operator(), part, grown(randomIndex(random, 3))],
    (part) => [operator(), grown(randomIndex(random, 3)), part],
    (part) => anyOf(subformulas(part)),
    (part) => {
      if (typeof part === "object") return [operator(), part[1], part[2]];
      return typeof part === "number" ? rounded(part * (0.5 + random())) : grown(0);
    },
  ];

  function mutated(parent: () => Formula): Formula {
    const formula = parent();
    const place = randomIndex(random, subformulas(formula).length);
    return changedAt(formula, place, (part) => anyOf(changes)(part, parent));
  }

  const made = new Set<string>();
  return (parent) => {
    for (;;) {
      const child = simplified(parent ? mutated(parent) : grown(4));
      const text = formulaText(child);
      if (subformulas(child).length > MOST_PARTS || made.has(text)) continue;
      made.add(text);
      return child;
    }
  };
}

/** Every formula that is this one with an operation replaced by an operand, or by an operand of that. */
export function shortenings(formula: Formula): Formula[] {
  const operandsOf = (part: Formula): Formula[] => (typeof part === "object" ? [part[1], part[2]] : []);
  return subformulas(formula).flatMap((part, place) =>
    operandsOf(part)
      .flatMap((operand) => [operand, ...operandsOf(operand)])
      .map((kept) => changedAt(formula, place, () => kept)),
  );
}

/** A copy in which one part is changed. Places count as in `subformulas`. */
function changedAt(formula: Formula, place: number, change: (part: Formula) => Formula): Formula {
  if (place === 0 || typeof formula !== "object") return change(formula);
  const [operator, a, b] = formula;
  const inFirst = subformulas(a).length;
  if (place <= inFirst) return [operator, changedAt(a, place - 1, change), b];
  return [operator, a, changedAt(b, place - 1 - inFirst, change)];
}
