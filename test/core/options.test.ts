import { expect, test, vi } from "vitest";
import { checkOptions } from "../../src/core/options.js";

const TYPES = { minimise: "boolean", timeLimit: "number", names: "strings", folds: ["number", "array"] };
function check(options) {
  const warnings = [];
  const given = { ...options, warn: (message) => warnings.push(message) };
  return { taken: checkOptions(given, TYPES, { cutoff: "give it to readTable" }), warnings };
}

test.each([
  [undefined, {}],
  [{ minimize: true }, { minimise: true }],
  [{ maximize: false }, { minimise: true }],
  [{ maximise: true, minimize: false }, { minimise: false }],
  [{ folds: Int32Array.of(1), timeLimit: null, cutoff: undefined }, { folds: Int32Array.of(1) }],
  [{ label: "mine", toString: 1, timeLimit: 2, time_limit: 2 }, { timeLimit: 2 }],
  [{ direction: "min", minimise: true }, { minimise: true }],
])("%j is taken as %j", (given, taken) => {
  expect(check(given)).toEqual({ taken, warnings: [] });
});

test.each([
  [{ maximize: "false" }, { minimise: true }, "maximize"],
  [{ minimise: 1 }, { minimise: true }, "minimise"],
  [{ minimise: true, maximize: true }, { minimise: true }, "disagree"],
  [{ timeLimit: "5" }, { timeLimit: 5 }, "timeLimit"],
  [{ timeLimit: Number.NaN }, {}, "timeLimit"],
  [{ names: new Set([1, 2]) }, { names: ["1", "2"] }, "names"],
  [{ folds: {} }, {}, "folds"],
  [{ cutoff: 5 }, {}, "give it to readTable"],
  [{ time_limit: 5 }, {}, "write timeLimit"],
  [{ fold: 5 }, {}, "write folds"],
  [{ lower_is_better: true }, {}, "give minimise or maximise"],
])("%j is taken as %j, with a warning", (given, taken, word) => {
  expect(check(given)).toEqual({ taken, warnings: [expect.stringContaining(word)] });
});

test("without a warn option, the process hears the warning", () => {
  const emit = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  expect(checkOptions(3, TYPES)).toEqual({});
  expect(emit).toHaveBeenCalledOnce();
  emit.mockRestore();
});
