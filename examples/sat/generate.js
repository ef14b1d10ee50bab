// Writes three families of formulas, which suit different solvers, as DIMACS files.
//   node generate.js FOLDER [SEED]
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

let state = Number(process.argv[3] ?? 1);

/** Draws from 1 to `n`, with Park and Miller's generator. */
function draw(n) {
  state = (48271 * state) % (2 ** 31 - 1);
  return 1 + (state % n);
}

const upTo = (n) => Array.from({ length: n }, (_, index) => index + 1);

/** Random clauses of three, at the density where about half of such formulas are satisfiable. */
function random(variables) {
  const literal = () => draw(variables) * (draw(2) === 1 ? 1 : -1);
  return upTo(Math.round(4.26 * variables)).map(() => [literal(), literal(), literal()]);
}

/** One pigeon more than there are holes, and no two in a hole: unsatisfiable. */
function pigeons(holes) {
  const sits = (pigeon, hole) => (pigeon - 1) * holes + hole;
  const somewhere = upTo(holes + 1).map((pigeon) => upTo(holes).map((hole) => sits(pigeon, hole)));
  const apart = upTo(holes + 1).flatMap((pigeon) =>
    upTo(pigeon - 1).flatMap((other) => upTo(holes).map((hole) => [-sits(pigeon, hole), -sits(other, hole)])),
  );
  return [...somewhere, ...apart];
}

/** The same variables sum to 1 modulo 2 in one order, and to 0 in another: unsatisfiable. */
function parity(variables) {
  const clauses = [];
  let last = variables;
  const xor = (a, b) => {
    const sum = ++last;
    clauses.push([-a, -b, -sum], [a, b, -sum], [a, -b, sum], [-a, b, sum]);
    return sum;
  };
  const shuffled = [];
  for (const variable of upTo(variables)) shuffled.splice(draw(variable) - 1, 0, variable);
  clauses.push([upTo(variables).reduce(xor)], [-shuffled.reduce(xor)]);
  return clauses;
}

const FAMILIES = [
  [random, [140, 150, 160, 170, 180, 190]],
  [pigeons, [6, 7, 8]],
  [parity, [18, 22, 26, 40]],
];

const folder = process.argv[2];
mkdirSync(folder, { recursive: true });
for (const [family, sizes] of FAMILIES) {
  for (const size of sizes) {
    const clauses = family(size);
    const header = `p cnf ${Math.max(...clauses.flat().map(Math.abs))} ${clauses.length}`;
    const lines = clauses.map((clause) => `${clause.join(" ")} 0`);
    writeFileSync(join(folder, `${family.name}-${size}.cnf`), `${[header, ...lines].join("\n")}\n`);
  }
}
