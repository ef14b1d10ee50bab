// Arithmetic over named terms. A heuristic uses a formula to score the candidates of each step.

/** What each operator means. The compiled formulas and the NumPy export must agree with this. */
export const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0 ? 1 : a / b),
  "<": (a, b) => Number(a < b),
  min: Math.min,
  max: Math.max,
} satisfies Record<string, (a: number, b: number) => number>;

export type Operator = keyof typeof OPERATORS;

/** A constant, the name of a term, or an operator and its two operands. */
export type Formula = number | string | readonly [Operator, Formula, Formula];

/** How tightly each operator holds its operands. The others are written as calls. */
export const PRECEDENCE: Readonly<Record<string, number>> = { "<": 1, "+": 2, "-": 2, "*": 3, "/": 3 };

/** The formula itself and all the formulas within it, each before its operands. */
export function subformulas(formula: Formula): Formula[] {
  return typeof formula === "object"
    ? [formula, ...subformulas(formula[1]), ...subformulas(formula[2])]
    : [formula];
}

/** Plain arithmetic that `parseFormula` reads back. An operator that has a name in `calls` is written as a call. */
export function formulaText(formula: Formula, calls: Partial<Record<Operator, string>> = {}): string {
  function text(part: Formula, needed: number): string {
    if (typeof part !== "object") return String(part);
    const [operator, a, b] = part;
    const own = PRECEDENCE[operator];
    if (!own || calls[operator]) return `${calls[operator] ?? operator}(${text(a, 0)}, ${text(b, 0)})`;
    if (operator === "-" && a === 0) return `-${text(b, Infinity)}`;
    // Rounding makes a + (b + c) differ from a + b + c, so brackets on the right always stay.
    const whole = `${text(a, operator === "<" ? own + 1 : own)} ${operator} ${text(b, own + 1)}`;
    return own < needed ? `(${whole})` : whole;
  }
  return text(formula, 0);
}

/** Drops the operations that change nothing. It never reorders any, as that could change a tie. */
export function simplified(formula: Formula): Formula {
  if (typeof formula !== "object") return formula;
  const [operator, a, b] = [formula[0], simplified(formula[1]), simplified(formula[2])];
  if (typeof a === "number" && typeof b === "number") {
    const value = OPERATORS[operator](a, b);
    // 0.1 + 0.2 is easier to read than its value.
    if (Number.isFinite(value) && value === Number(value.toPrecision(4))) return value;
  }
  const isSame = formulaText(a) === formulaText(b);
  const shorter: Record<Operator, Formula | false> = {
    "+": a === 0 ? b : b === 0 && a,
    "-": isSame ? 0 : b === 0 && a,
    "*": a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 && a,
    "/": isSame || b === 0 ? 1 : b === 1 && a,
    "<": isSame && 0,
    min: isSame && a,
    max: isSame && a,
  };
  return shorter[operator] === false ? [operator, a, b] : shorter[operator];
}
