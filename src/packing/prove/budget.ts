import { LONG_LIST, STEPS_PER_EFFORT, STEPS_PER_PAUSE } from "./tuning.js";

/**
 * Work is counted in steps, never by the clock, so that every run gives the same result. Each loop charges steps in
 * rough proportion to its time: one step is about one multiplication and addition over arrays.
 */
export class StepBudget {
  spent = 0;
  private paused = 0;

  constructor(readonly steps: number) {}

  get isSpent(): boolean {
    return this.spent >= this.steps;
  }

  /** From 0 to 1. */
  get partSpent(): number {
    return this.isSpent ? 1 : this.spent / this.steps;
  }

  /** Whether enough steps have passed since the last pause. */
  wantsPause(): boolean {
    if (this.spent - this.paused < STEPS_PER_PAUSE) return false;
    this.paused = this.spent;
    return true;
  }
}

/** The budget for a list of so many items. */
export function budgetFor(items: number, effort: number): StepBudget {
  const { from, power, stepsPerItem } = LONG_LIST;
  const steps = Math.max(STEPS_PER_EFFORT * (from / items) ** power, stepsPerItem * items);
  return new StepBudget(effort * Math.min(steps, STEPS_PER_EFFORT));
}

/** Long work, which pauses often so that its caller can show progress or stop. */
export type Pausable<Result> = Generator<void, Result>;
