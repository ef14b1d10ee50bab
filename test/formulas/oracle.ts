// Plain, slow versions of what the kernel and the compiled formulas do, written from docs/evolve.md.

export function interpret(formula, terms) {
  if (typeof formula !== "object") return typeof formula === "number" ? formula : terms[formula];
  const [a, b] = [interpret(formula[1], terms), interpret(formula[2], terms)];
  const results = { "+": a + b, "-": a - b, "*": a * b, "/": b === 0 ? 1 : a / b, "<": a < b ? 1 : 0 };
  return { ...results, min: Math.min(a, b), max: Math.max(a, b) }[formula[0]];
}

function firstHighest(candidates, score) {
  const scores = candidates.map(score).map((value) => (Number.isNaN(value) ? -Infinity : value));
  return candidates[scores.indexOf(Math.max(...scores))];
}

const total = (sizes) => sizes.reduce((sum, size) => sum + size, 0);

/** The sizes in each bin. */
export function packOffline(formula, { capacity, sizes }) {
  const share = 1 / capacity;
  let left = sizes.toSorted((a, b) => b - a);
  const without = (size) => left.toSpliced(left.indexOf(size), 1);
  const bins = [[]];
  while (left.length > 0) {
    if (Math.min(...left) > capacity - total(bins.at(-1))) bins.push([]);
    const free = capacity - total(bins.at(-1));
    const fitting = left.filter((size) => size <= free);
    const chosen = firstHighest(fitting, (size) => {
      const gap = free - size - (without(size).find((other) => other <= free - size) ?? 0);
      return interpret(formula, {
        item: size * share,
        free: free * share,
        rest: (free - size) * share,
        empty: Number(free === capacity),
        copies: left.filter((other) => other === size).length,
        smallest: Math.min(...left) * share,
        largest: Math.max(...left) * share,
        mean: (total(left) / left.length) * share,
        gap: gap * share,
        exact: Number(gap === 0),
      });
    });
    bins.at(-1).push(chosen);
    left = without(chosen);
  }
  return bins;
}

/** The loads, in rising order. `score` gets the item, a candidate's free space, and those of all open bins. */
function packInOrder({ capacity, sizes }, score) {
  const open = [];
  for (const item of sizes) {
    const fitting = [...open, capacity].filter((free) => free >= item).sort((a, b) => a - b);
    const chosen = firstHighest(fitting, (free) => score(item, free, open));
    if (chosen === capacity) open.push(capacity - item);
    else open[open.indexOf(chosen)] -= item;
  }
  return open.map((free) => capacity - free).sort((a, b) => a - b);
}

export function packOnline(formula, problem) {
  const share = 1 / problem.capacity;
  return packInOrder(problem, (item, free, open) => {
    const fitting = open.filter((other) => other >= item);
    return interpret(formula, {
      item: item * share,
      free: free * share,
      rest: (free - item) * share,
      new: Number(free === problem.capacity),
      copies: open.filter((other) => other === free).length,
      step: (free - Math.max(item, ...fitting.filter((other) => other < free))) * share,
      tightest: (Math.min(problem.capacity, ...fitting) - item) * share,
      choices: new Set(fitting).size,
    });
  });
}

export function packBySquares(problem) {
  return packInOrder(problem, (item, free, open) => {
    const others = open.filter((_, index) => index !== open.indexOf(free));
    const after = [...others, free - item].filter((space) => space > 0);
    return -total([...new Set(after)].map((space) => after.filter((other) => other === space).length ** 2));
  });
}
