// The script of a thread that scores heuristics for `evolve`.
import { randomStream } from "../core/random.js";
import { serveTasks } from "../engine/thread-side.js";
import { formulaPacker, squaresPacker } from "../formulas/packer.js";
import { fitness } from "../packing/fitness.js";
import type { ContestantTask, ThreadSetup } from "./scoring.js";

serveTasks(({ problems, online, seed }: ThreadSetup) => {
  // EoH-S rounds this bound to the nearest whole number, and our figures are to be compared with theirs.
  const bounds = problems.map(({ capacity, sizes }) =>
    Math.max(1, Math.round(sizes.reduce((sum, size) => sum + size) / capacity)),
  );
  return ({ contestant, instances }: ContestantTask) => {
    const pack =
      typeof contestant === "object" && "squaresRun" in contestant
        ? squaresPacker(
            contestant.squaresRun > 0 ? randomStream(seed, "ties", contestant.squaresRun) : undefined,
          )
        : formulaPacker(contestant, online);
    const values = Float64Array.from(instances, (instance) => {
      const { loads } = pack(problems[instance]);
      // Online the value is −1 − excess. The metric `relative` divides by the best value, which is then never 0.
      return online ? -loads.length / bounds[instance] : fitness(loads, problems[instance].capacity, 2);
    });
    return new Uint8Array(values.buffer);
  };
});
