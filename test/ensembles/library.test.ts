import { expect, test } from "vitest";
import { contributions, select } from "../../src/ensembles/library.js";
import { poolOf } from "../support/pools.js";

const ROWS = [
  [1, 9],
  [2, 5],
];
const timesMatrix = () =>
  poolOf(
    [
      [1, 2],
      [9, 5],
    ],
    true,
  );

test.each([{ minimise: true }, { minimize: true }, { maximise: false }, { maximize: false }, { cutoff: 5 }])(
  "%j picks the quickest",
  async (options) => {
    expect((await select(ROWS, { ...options, size: 1 })).members).toEqual(["0"]);
    expect(contributions(ROWS, options).map((row) => row.wins)).toEqual([2, 0]);
  },
);

test("a run at or past the cutoff fails, and costs par cutoffs", async () => {
  const rows = [
    [1, Infinity],
    [5, 4],
    [7, 7],
  ];
  expect(contributions(rows, { cutoff: 5 })).toMatchObject([
    { mean: 101 / 3, solved: 1 },
    { mean: 104 / 3, solved: 1 },
  ]);
  expect(await select(rows, { cutoff: 5, par: 2 })).toMatchObject({
    score: 5,
    solved: { ensemble: 2, single_best: 1, oracle: 2 },
  });
});

test("options that agree with a matrix pass, as do keys that change nothing", async () => {
  const table = {
    ...poolOf(
      [
        [1, 2],
        [10, 3],
      ],
      true,
    ),
    cutoff: 5,
    failed: Uint8Array.of(0, 0, 1, 0),
  };
  const options = {
    minimize: true,
    cutoff: 5,
    par: 2,
    missing: "drop",
    metric: "seconds",
    label: 1,
    size: 1,
  };
  expect((await select(table, options)).members).toEqual(["a0"]);
});

test.each([
  [{ ...timesMatrix(), minimise: undefined, minimize: true }, {}, "minimise as true or false"],
  [{ ...timesMatrix(), instances: [], values: new Float64Array() }, {}, "no instances"],
  [{ ...timesMatrix(), algorithms: ["a", "a"] }, {}, "all differ"],
  [poolOf([[1, Number.NaN]]), {}, "one finite value"],
  [[], {}, "an array of rows"],
  [ROWS, { decimals: 1.5 }, "a whole number from 0 to 15"],
])("both functions refuse case %#", async (table, options, message) => {
  const refusal = expect.objectContaining({ name: "InputError", message: expect.stringContaining(message) });
  await expect(select(table, options)).rejects.toEqual(refusal);
  expect(() => contributions(table, options)).toThrow(refusal);
});

test.each([
  [timesMatrix(), {}, { maximize: true }],
  [timesMatrix(), {}, { par: 10 }],
  [timesMatrix(), {}, { names: ["x", "y"] }],
  [{ ...timesMatrix(), minimise: false }, {}, { cutoff: 5 }],
  [ROWS, { minimise: true }, { maximise: true }],
  [ROWS, {}, { cutoff: 0 }],
  [ROWS, { maximise: true }, { cutoff: 5 }],
  [ROWS, {}, { par: 2 }],
  [ROWS, { cutoff: 5 }, { par: 0 }],
  [ROWS, {}, { transpose: true }],
  [ROWS, {}, { score: true }],
  [ROWS, {}, { shift: 1 }],
  [ROWS, { tolerance: 1 }, { decimals: 2 }],
])(
  "both functions warn of an option that does not apply, and ignore it: case %#",
  async (table, options, extra) => {
    for (const call of [select, contributions]) {
      const warnings = [];
      const result = await call(table, { ...options, ...extra, warn: (message) => warnings.push(message) });
      expect(result).toEqual(await call(table, options));
      expect(warnings).toHaveLength(1);
    }
  },
);

test("decimals move the wins, and so the members that disagree", async () => {
  const rows = [
    [0.94, 0.936, 0.2],
    [0.5, 0.5, 0.1],
    [0.9, 0.1, 0.9],
  ];
  const options = { size: 2, method: "disagree" };
  expect(contributions(rows, { decimals: 2 }).map((row) => row.wins)).toEqual([3, 2, 1]);
  expect((await select(rows, options)).members).toEqual(["0", "1"]);
  expect((await select(rows, { ...options, decimals: 2 })).members).toEqual(["0", "2"]);
});

test("a distance that sorts its arguments harms neither the caller's matrix nor the answer", async () => {
  const matrix = poolOf([
    [9, 1, 5],
    [1, 9, 2],
    [3, 2, 1],
  ]);
  const before = structuredClone(matrix);
  const selection = await select(matrix, { size: 2, method: (a, b) => Math.abs(a.sort()[2] - b.sort()[2]) });
  expect(selection).toMatchObject({ members: ["a0", "a2"], score: 16 / 3 });
  expect(matrix).toEqual(before);
});

test("changing the input while select runs does not change its answer", async () => {
  const columns = [
    [1, 9, 1, 9],
    [9, 1, 9, 1],
    [4, 4, 4, 4],
  ];
  const [matrix, rows] = [
    poolOf(columns, true),
    columns[0].map((_, i) => columns.map((column) => column[i])),
  ];
  const options = { size: 2, minimise: true, folds: [0, 0, 1, 1], names: [...matrix.algorithms] };
  const expected = await select(matrix, options);
  const running = [select(matrix, options), select(rows, options)];
  for (const list of [matrix.values, ...rows, options.folds]) list.fill(0);
  for (const list of [matrix.algorithms, matrix.instances, options.names]) list.length = 0;
  options.size = 1;
  expect(await Promise.all(running)).toEqual([expected, expected]);
});
