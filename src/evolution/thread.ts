// The script of a thread that scores heuristics for `evolve`.
import { randomStream } from "../core/random.js";
import { serveTasks } from "../engine/thread-side.js";
import { formulaPacker, squaresPacker } from "../formulas/packer.js";
import { fitness } from "../packing/fitness.js";
import type { ScoringTask, Shared } from "./scoring.js";

serveTasks(({ problems, online, seed }: Shared) => {
  // EoH-S rounds this bound to the nearest whole number, and our figures are to be compared with theirs.
  const bounds = problems.map(({ capacity, sizes }) =>
    Math.max(1, Math.round(sizes.reduce((sum, size) => sum + size) / capacity)),
  );
  return ({ contestant, instances }: ScoringTask) => {
    const pack =
      "formula" in contestant
        ? formulaPacker(contestant.formula, online)
        : squaresPacker(
            contestant.squaresRun > 0 ? randomStream(seed, "ties", contestant.squaresRun) : undefined,
          );
    const values = Float64Array.from(instances, (instance) => {
      const { loads } = pack(problems[instance]);
      return online ? -loads.length / bounds[instance] : fitness(loads, problems[instance].capacity, 2);
    });
    return new Uint8Array(values.buffer);
  };
});
