// Online formulas as Python, in the form that FunSearch and EoH use. Every number is worked out by the same
// operations as in `terms.ts`, so that ties fall the same way.
import { formulaText, subformulas } from "./formula.js";
import type { FormulaSet } from "./formula-set.js";
import { parseFormula } from "./parse.js";
import { termNames } from "./terms.js";

const CALLS = { "/": "_divide", "<": "_less", min: "np.minimum", max: "np.maximum" };

const HEAD = `"""Online bin-packing heuristics, evolved by ensemble-bpp.

Each is a function of (item, bins). \`bins\` holds the free space of every bin that the item fits, with at least
one unused bin among them. The result is 1 for the bins that the heuristic would choose, and 0 for the others.
"""

import numpy as np


def _divide(a, b):
    return np.where(b == 0, 1.0, np.divide(a, b))


def _less(a, b):
    return np.where(a < b, 1.0, 0.0)


def _choose(item, bins, formula):
    spaces, copies = np.unique(np.asarray(bins, dtype=float), return_counts=True)
    share = 1 / spaces[-1]
    new = np.where(spaces == spaces[-1], 1.0, 0.0)
    with np.errstate(all="ignore"):
        scores = formula(
            item=item * share,
            tightest=(spaces[0] - item) * share,
            choices=len(spaces) - 1.0,
            free=spaces * share,
            rest=(spaces - item) * share,
            new=new,
            copies=copies * (1 - new),
            step=np.diff(spaces, prepend=item) * share,
        )
    # NaN counts as the lowest score, and ties go to the tightest bin.
    best = np.argmax(np.where(np.isnan(scores), -np.inf, scores))
    return np.where(np.asarray(bins) == spaces[best], 1.0, 0.0)
`;

/** The text of `heuristics.py`. The members' names must be valid in Python. */
export function numpyModule({ members }: FormulaSet): string {
  const functions = members.map(({ name, formula: text }) => {
    const formula = parseFormula(text, termNames(true));
    const terms = [...termNames(true).filter((term) => subformulas(formula).includes(term)), "**_"].join(
      ", ",
    );
    return `def ${name}(item, bins):\n    return _choose(item, bins, lambda ${terms}: ${formulaText(formula, CALLS)})\n`;
  });
  return [HEAD, ...functions, `HEURISTICS = [${members.map(({ name }) => name).join(", ")}]\n`].join("\n\n");
}
