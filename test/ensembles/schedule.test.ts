import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { randomStream } from "../../src/core/random.js";
import { select } from "../../src/index.js";
import { poolOf } from "../support/pools.js";

const CUTOFF = 100;

/** Runs the cores one second at a time, and gives the time at which an instance is finished, if it is. */
function simulate(schedule, times) {
  const cores = schedule.map((slices) => ({ slices: [...slices], since: 0 }));
  for (let now = 1; now <= CUTOFF; now++) {
    const finished = cores.flatMap((core) => {
      for (; core.slices.length > 0; core.since += core.slices.shift().seconds) {
        const { algorithm, seconds } = core.slices[0];
        const time = times[algorithm] < CUTOFF ? times[algorithm] : Infinity;
        if (time <= seconds && core.since + time <= now) return core.since + time;
        if (core.since + seconds > now) break;
      }
      return [];
    });
    if (finished.length > 0) return Math.min(...finished);
  }
  return undefined;
}

const parOf = (schedule, rows, par = 10) =>
  rows.reduce((total, times) => total + (simulate(schedule, times) ?? par * CUTOFF), 0) / rows.length;

const tables = fc.integer({ min: 1, max: 6 }).chain((solvers) => {
  const time = fc.oneof(
    fc.integer({ min: 0, max: 12 }),
    fc.integer({ min: 1, max: 150 }),
    fc.constant(CUTOFF),
  );
  return fc.array(fc.array(time, { minLength: solvers, maxLength: solvers }), {
    minLength: 2,
    maxLength: 25,
  });
});

test("a schedule is valid, scores as a simulation does, and never loses to one solver a core", async () => {
  const property = fc.asyncProperty(
    tables,
    fc.integer({ min: 1, max: 4 }),
    fc.constantFrom(1, 2, 10),
    async (rows, cores, par) => {
      const { schedule, members, score, solved } = await select(rows, { cutoff: CUTOFF, par, cores });
      expect(schedule).toHaveLength(Math.min(cores, rows[0].length));
      expect([...new Set(members)]).toEqual(schedule.flat().map(({ algorithm }) => algorithm));
      for (const slices of schedule) {
        expect(slices.reduce((total, { seconds }) => total + seconds, 0)).toBeLessThanOrEqual(CUTOFF);
        expect(Math.min(...slices.map(({ seconds }) => seconds))).toBeGreaterThan(0);
      }
      expect(score).toBeCloseTo(parOf(schedule, rows, par), 9);
      expect(solved.ensemble).toBe(rows.filter((times) => simulate(schedule, times) !== undefined).length);
      const plain = await select(rows, { cutoff: CUTOFF, par, size: schedule.length, method: "gain" });
      expect(score).toBeLessThanOrEqual(plain.score + 1e-9);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

/** The most instances that any schedule solves. A slice need only end at one of its solver's own times. */
function mostSolved(rows, room, slices = []) {
  const solver = slices.length;
  if (solver === rows[0].length)
    return rows.filter((times) => times.some((time, a) => time <= slices[a])).length;
  let most = mostSolved(rows, room, [...slices, 0]);
  for (const seconds of new Set(rows.map((times) => times[solver]))) {
    for (const core of room.keys()) {
      if (seconds >= CUTOFF || seconds > room[core]) continue;
      most = Math.max(most, mostSolved(rows, room.with(core, room[core] - seconds), [...slices, seconds]));
    }
  }
  return most;
}

/** For each of 40 tables, how many fewer instances the search solves than enumeration does. */
async function shortfalls(cores, longest) {
  const random = randomStream(1, "schedules", cores, longest);
  const time = () => (random() < 0.6 ? CUTOFF : longest ** random());
  const found = [];
  while (found.length < 40) {
    const rows = Array.from({ length: 10 }, () => Array.from({ length: 4 }, time));
    const { solved } = await select(rows, { cutoff: CUTOFF, cores });
    found.push(mostSolved(rows, Array(cores).fill(CUTOFF)) - solved.ensemble);
  }
  return found;
}

test.each([1, 2])(
  "on %i cores, the search solves as many as enumeration if runs have time to spare",
  async (cores) => {
    expect(new Set(await shortfalls(cores, 10))).toEqual(new Set([0]));
  },
);

test.each([1, 2])(
  "on %i cores, it comes near enumeration, which may end a slice just after a run",
  async (cores) => {
    const found = await shortfalls(cores, CUTOFF);
    expect(Math.min(...found)).toBe(0);
    expect(found.reduce((total, each) => total + each) / found.length).toBeLessThan(0.5);
  },
);

test.each([300, 5000])(
  "under a cutoff of %i that no run nears, a short first slice still saves time",
  async (cutoff) => {
    const rows = Array.from({ length: 40 }, (_, i) => (i % 2 ? [1, 60] : [60, 1]));
    const { score, single_best } = await select(rows, { cutoff, cores: 1 });
    expect(score).toBeLessThan(single_best.score / 2);
  },
);

test("a search with no time says so, and still fills every core", async () => {
  const rows = [
    [1, 100, 100],
    [100, 1, 100],
    [100, 100, 1],
  ];
  const { schedule, stopped } = await select(rows, { cutoff: CUTOFF, cores: 2, timeLimit: 0 });
  expect([schedule.length, stopped]).toEqual([2, true]);
});

test("each fold is scored with a schedule that was chosen without it", async () => {
  const random = randomStream(1, "folds");
  const rows = Array.from({ length: 30 }, () => Array.from({ length: 5 }, () => 1000 ** random()));
  const [options, folds] = [{ cutoff: CUTOFF, cores: 2 }, rows.map((_, i) => i % 3)];
  const { cross_validation: tested } = await select(rows, { ...options, folds });
  let plainScore = 0;
  for (const [fold, { schedule, score }] of tested.folds.entries()) {
    const [held, seen] = [true, false].map((isHeld) => rows.filter((_, i) => (folds[i] === fold) === isHeld));
    expect(schedule).toEqual((await select(seen, options)).schedule);
    expect(score).toBeCloseTo(parOf(schedule, held), 9);
    const { members } = await select(seen, { cutoff: CUTOFF, size: 2, method: "gain" });
    plainScore +=
      parOf(
        members.map((algorithm) => [{ algorithm, seconds: CUTOFF }]),
        held,
      ) / 3;
  }
  expect(tested.gain).toBeCloseTo(plainScore, 9);
});

test.each([{ minimise: true }, { cutoff: CUTOFF, size: 1 }])(
  "with %j, cores is ignored with a warning",
  async (options) => {
    const warn = vi.fn();
    const selection = await select([[1, 2]], { ...options, cores: 2, warn });
    expect([selection.schedule, warn.mock.calls]).toEqual([undefined, [[expect.stringContaining("cores")]]]);
  },
);

test("a schedule and its rivals pay the same for a run that failed in only some repetitions", async () => {
  // a0 failed once in two runs on the first and last instance, so the table has (1 + 100) / 2 there.
  const table = {
    ...poolOf(
      [
        [50.5, 2, 50.5],
        [100, 1, 100],
      ],
      true,
    ),
    failed: Uint8Array.of(1, 0, 1, 1, 0, 1),
    cutoff: 10,
  };
  expect(await select(table, { cores: 1 })).toMatchObject({
    members: ["a1"],
    score: 67,
    single_best: { name: "a1", score: 67 },
    oracle: 67,
  });
});
