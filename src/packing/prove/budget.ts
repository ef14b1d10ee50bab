/** The steps at an effort of 1: about ten times what the hardest of Hard28 needs. */
const STEPS_PER_EFFORT = 1e10;
/**
 * Long lists should take at most twice the time of the ensemble alone, since a bin more or less matters little there.
 * So beyond `from` items the steps fall by this `power`, until at twice as many they are down to `stepsPerItem`.
 */
const LONG_LIST = { from: 50_000, power: 5, stepsPerItem: 3000 };
/** Long loops pause after this many steps, some hundredths of a second, so that Ctrl-C is heard. */
const STEPS_PER_PAUSE = 2e7;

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
