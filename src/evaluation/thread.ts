// The script of a thread that scores instances and proves their optima.
import { serveTasks } from "../engine/thread-side.js";
import { provedOptimum } from "../packing/pack.js";
import { type InstanceTask, optimumRecord, recordScorer } from "./tasks.js";

serveTasks(() => {
  const score = recordScorer();
  return ({ pool, ...task }: InstanceTask) =>
    pool ? score({ ...task, pool }) : optimumRecord(provedOptimum(task));
});
