import { InputError } from "../core/errors.js";
import { type Formula, type Operator, PRECEDENCE } from "./formula.js";

/** A number, a name, or any other single character. */
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|\S/giu;

/** Far more than anyone writes, and few enough that no recursion, here or in Python, runs out of stack. */
const MOST_TOKENS = 400;

/** How much of the text before a fault is quoted. */
const QUOTED_CHARACTERS = 20;

/** Reads a formula over these terms. An error names the character at which it goes wrong. */
export function parseFormula(text: string, terms: readonly string[]): Formula {
  const tokens = [...text.matchAll(TOKEN)];
  let at = 0;
  const next = (): string => tokens[at]?.[0] ?? "";

  function fail(expected: string): never {
    const index = tokens[at]?.index ?? text.length;
    const before = text.slice(Math.max(0, index - QUOTED_CHARACTERS), index).trim();
    const place = `at character ${index + 1}${before && `, after "${before}"`}`;
    throw new InputError(`${place}: found ${next() ? `"${next()}"` : "the end"}, but expected ${expected}`);
  }

  function followedBy(closer: string): Formula {
    const formula = expression(1);
    if (next() !== closer) fail(`one of + - * / < or ${closer ? `"${closer}"` : "the end"}`);
    at++;
    return formula;
  }

  function expression(weakest: number): Formula {
    let formula = operand();
    while (PRECEDENCE[next()] >= weakest) {
      const operator = tokens[at++][0] as Operator;
      formula = [operator, formula, expression(PRECEDENCE[operator] + 1)];
      if (operator === "<" && next() === "<") fail("brackets, as comparisons cannot be chained");
    }
    return formula;
  }

  function operand(): Formula {
    const token = next();
    const isNumber = token !== "" && Number.isFinite(Number(token));
    if (!isNumber && ![...terms, "(", "-", "min", "max"].includes(token)) {
      fail(`a number, "(", min, max or one of the terms ${terms.join(", ")}`);
    }
    at++;
    if (token === "(") return followedBy(")");
    if (token === "-") return ["-", 0, operand()];
    if (token !== "min" && token !== "max") return isNumber ? Number(token) : token;
    if (next() !== "(") fail('"("');
    at++;
    return [token, followedBy(","), followedBy(")")];
  }

  if (tokens.length > MOST_TOKENS) {
    throw new InputError(`it has ${tokens.length} numbers, names and signs; the limit is ${MOST_TOKENS}`);
  }
  return followedBy("");
}
