// What a run has cost. Node does not pass on the totals that the system keeps for a child, so they are put
// together from /proc.
import { type Process, readProc, TICKS_PER_SECOND } from "./processes.js";

/**
 * Counting shared pages once is slow. It is done when several processes seem to hold this much more than the peak
 * so far, or more than the limit.
 */
const RECOUNT_FACTOR = 1.05;

const sum = (numbers: Iterable<number>): number => [...numbers].reduce((a, b) => a + b, 0);

const kilobytesIn = (text: string, field: string): number =>
  Number(new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(text)?.[1] ?? 0);

export class Usage {
  /** The CPU time of the run's first process and the children that it waited for, when it was last seen. */
  leaderTicks = 0;
  private ticks = 0;
  private readonly ticksByPid = new Map<number, number>();
  private peak = 0;
  private lastTotal = 0;

  /** The limit is in megabytes. */
  constructor(
    private readonly leader: number,
    private readonly limit = Infinity,
  ) {}

  get cpuSeconds(): number {
    return Math.round(Math.max(this.ticks, this.leaderTicks)) / TICKS_PER_SECOND;
  }

  /** A run that ended before it was first seen has none. */
  get peakMb(): number | undefined {
    return Math.round(this.peak / 102.4) / 10 || undefined;
  }

  get isOverLimit(): boolean {
    return this.peak > 1024 * this.limit;
  }

  /** Takes in the processes that the run has now. */
  add(processes: readonly Process[]): void {
    let tree = 0;
    for (const { pid, ticks, childTicks } of processes) {
      this.ticksByPid.set(pid, ticks);
      if (pid === this.leader) this.leaderTicks = ticks + childTicks;
      else tree += ticks + childTicks;
    }
    // The sum over the tree misses orphans that have ended. The sum by process misses children that came and went
    // between two looks. Neither counts too much, so the larger is taken.
    this.ticks = Math.max(this.ticks, this.leaderTicks + tree, sum(this.ticksByPid.values()));
    this.addMemory(processes.map(({ pid }) => pid));
  }

  private addMemory(pids: readonly number[]): void {
    const statuses = pids.map((pid) => readProc(pid, "status"));
    this.peak = Math.max(this.peak, ...statuses.map((text) => kilobytesIn(text, "VmHWM")));
    const resident = statuses.map((text) => kilobytesIn(text, "VmRSS"));
    const share = (pid: number, at: number): number =>
      kilobytesIn(readProc(pid, "smaps_rollup"), "Pss") || resident[at];
    const mayBePeak = sum(resident) > Math.min(RECOUNT_FACTOR * this.peak, 1024 * this.limit);
    const total = mayBePeak ? sum(pids.map(share)) : 0;
    // A child between vfork and exec shows its parent's memory as its own, so a total must be seen twice.
    this.peak = Math.max(this.peak, Math.min(total, this.lastTotal));
    this.lastTotal = total;
  }
}
