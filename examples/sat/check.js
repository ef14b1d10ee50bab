// Exits with 1 if a solver says "satisfiable" and its assignment leaves a clause false. It trusts "unsatisfiable".
//   node check.js FORMULA OUTPUT
import { readFileSync } from "node:fs";

const [formula, output] = process.argv.slice(2).map((file) => readFileSync(file, "utf8"));
const numbersIn = (text, line) => (text.match(line) ?? []).join(" ").match(/-?\d+/g)?.map(Number) ?? [];

if (!output.includes("UNSATISFIABLE")) {
  // MiniSat writes its assignment without the "v".
  const assignment = new Set(numbersIn(output, /^(v )?[-\d ]+$/gm));
  let isTrue = false;
  for (const literal of numbersIn(formula, /^[-\d ]+$/gm)) {
    if (literal === 0 && !isTrue) {
      console.log("a clause is false");
      process.exit(1);
    }
    isTrue = literal !== 0 && (isTrue || (assignment.has(literal) && !assignment.has(-literal)));
  }
}
