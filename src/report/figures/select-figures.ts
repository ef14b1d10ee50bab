import { direction, elite, type Outcomes } from "../../ensembles/means.js";
import type { Table } from "../../matrix/matrix.js";
import { capitalised, counted, shortLabels } from "../format.js";
import { COLOURS, colourOf } from "../render.js";
import type { SelectionReport } from "../selection-report.js";
import { sliceLetter, timeText, UNSCHEDULED } from "../selection-text.js";
import { keyed, type Line, lineLayer, type Point } from "./lines.js";
import { barsByName, type Figure, type StudyFigures, sizeAxis } from "./study-figures.js";

/** The first members get these colours, which stay apart from each other, the ensemble's and grey. */
const MEMBER_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#56b4e9", "#d55e00", "#999933", "#cc79a7"];
const [LATER_MEMBER, OUTSIDER] = ["#8a8a8a", "#c4c4c4"];

/** The most members that get bars, and the most curves of each kind of grey. */
const MOST_DRAWN = 40;

/** A log axis of times spans at most this factor, so that a few instant runs do not squeeze the rest. */
const WIDEST_TIMES = 1e6;

const TIME_WORDS = /time|\bpar\d|\bsec(ond)?s?\b|\((s|ms|min|h)\)/i;

export const SELECT_FIGURES: StudyFigures<SelectionReport> = {
  "selection-schedule.svg": (report) => report.selection.schedule && scheduleFigure(report),
  "selection-size.svg": (report) => (report.selection.schedule ? undefined : sizeFigure(report)),
  "selection-members.svg": membersFigure,
  "selection-cactus.svg": (report) => (holdsTimes(report.table) ? cactusFigure(report) : undefined),
  "selection-profile.svg": (report) => (hasNegatives(report.table) ? undefined : profileFigure(report)),
};

function hasNegatives({ values }: Table): boolean {
  return values.some((value) => value < 0);
}

/** Whether the values are times: the table has a cutoff, or the name of its measure says so. */
function holdsTimes(table: Table): boolean {
  const { minimise, cutoff, words } = table;
  return minimise && (cutoff !== undefined || TIME_WORDS.test(words.measure)) && !hasNegatives(table);
}

/** Failed runs are not drawn, so a penalty has no part in an axis. */
function withoutPenalty({ words }: Table): string {
  return words.measure.replace(/^PAR[\d.]+ (\()?/, (_, unit) => (unit ? "time (" : ""));
}

function scheduleFigure({ table, rows }: SelectionReport): Figure {
  const label = shortLabels(table.algorithms, 48);
  const values = rows.map(({ algorithm, core, start = 0, seconds = 0 }, key) => ({
    key,
    core: `core ${core}`,
    start,
    end: start + seconds,
    middle: start + seconds / 2,
    letter: seconds > 0.025 * (table.cutoff ?? 0) ? sliceLetter(key) : "",
    label: `${sliceLetter(key)}: ${label(algorithm)}, for ${timeText(seconds)}`,
    colour: MEMBER_COLOURS[key % MEMBER_COLOURS.length],
  }));
  const x = {
    type: "quantitative",
    title: capitalised(withoutPenalty(table)),
    scale: { nice: false },
  } as const;
  return {
    title: "What each core runs, and for how long",
    notes: [],
    spec: {
      data: { values },
      height: { step: 36 },
      encoding: { y: { field: "core", type: "nominal", sort: null, title: null } },
      layer: [
        {
          mark: { type: "bar", stroke: "white", strokeWidth: 0.7 },
          encoding: { x: { ...x, field: "start" }, x2: { field: "end" }, fill: keyed(values, "colour") },
        },
        {
          mark: { type: "text", color: "white", fontSize: 13, fontWeight: "bold" },
          encoding: { x: { ...x, field: "middle" }, text: { field: "letter" } },
        },
      ],
    },
  };
}

function sizeFigure(report: SelectionReport): Figure {
  const { scoring, selection, method, greedy, bySize, rows, scoreLabel } = report;
  const { score, bound, optimal, oracle, cross_validation } = selection;
  const curve = (scores: readonly number[]): Point[] => scores.map((each, before) => [before + 1, each]);
  const isExact = method === "exact";
  const ownScores = isExact ? bySize.map((best) => best.score) : rows.map((row) => row.ensemble_score);
  // The two curves often coincide, so the thin one is drawn over the wide one.
  const lines: Line[] = [
    { label: "oracle", colour: COLOURS.oracle, width: 1, points: curve(greedy.map(() => oracle)) },
    { label: "greedy by gain", colour: COLOURS.gain, width: 2, dash: [6, 5], points: curve(greedy) },
    {
      label: isExact ? "best found" : `${method}, as its members join`,
      colour: `${colourOf(method)}55`,
      width: 7,
      points: method === "gain" ? [] : curve(ownScores),
    },
  ];
  const at = (value?: number): Point[] => (value === undefined ? [] : [[rows.length, value]]);
  const proved = bySize.filter((best) => best.proved).map((best): Point => [best.size, best.score]);
  const marks = [
    { label: "proved best", shape: "circle", area: 40, colour: COLOURS.exact, points: proved },
    { label: "this ensemble", shape: "circle", area: 260, colour: "transparent", points: at(score) },
    {
      label: "held out",
      shape: "diamond",
      area: 110,
      colour: "#ffffff88",
      points: at(cross_validation?.score),
    },
    {
      label: "bound",
      shape: "triangle",
      area: 80,
      colour: "black",
      points: optimal || bound === oracle ? [] : at(bound),
    },
  ].filter(({ points }) => points.length > 0);

  const sizes = greedy.map((_, before) => ({ size: before + 1 }));
  const x = { ...sizeAxis(sizes, 12), field: "x" };
  const scale = { padding: 12, nice: false };
  const y = { field: "y", type: "quantitative", title: capitalised(scoreLabel), scale } as const;
  return {
    title: "Score against ensemble size",
    notes: [`The curves are in-sample. ${scoring.terms.minimise ? "Lower" : "Higher"} is better.`],
    spec: {
      encoding: { x, y },
      layer: [
        lineLayer(lines.filter(({ points }) => points.length > 0)),
        {
          data: { values: marks.flatMap(({ points }, marker) => points.map(([x, y]) => ({ marker, x, y }))) },
          mark: { type: "point", stroke: "black", strokeWidth: 1, opacity: 1 },
          encoding: {
            fill: keyed(marks, "colour", "marker"),
            shape: { ...keyed(marks, "shape", "marker"), type: "nominal" },
            size: keyed(marks, "area", "marker"),
          },
        },
      ],
    },
  };
}

function membersFigure({ table, rows, bestRuns, scoreLabel }: SelectionReport): Figure {
  const [shown, counts] = [rows.slice(0, MOST_DRAWN), bestRuns.slice(0, MOST_DRAWN)];
  const label = shortLabels(table.algorithms);
  const names = shown.map(({ algorithm }) => label(algorithm));
  const title = `${capitalised(table.words.instance)} count, of ${table.instances.length}`;
  const best = barsByName(
    names,
    { title, axis: { tickMinStep: 1, format: "d" } },
    { "best, in a tie": counts.map(({ all }) => all), "best alone": counts.map(({ alone }) => alone) },
  );
  const losses = shown.map((row) => row.lost_without ?? 0);
  const lost = barsByName(names, { title: capitalised(scoreLabel) }, { "lost without it": losses });
  return {
    title: "What each member is best on, and what is lost without it",
    notes: shown.length < rows.length ? [`The first ${MOST_DRAWN} of ${rows.length} members.`] : [],
    spec: { vconcat: rows.length > 1 ? [best, lost] : [best], resolve: { scale: { color: "independent" } } },
  };
}

/** An algorithm or a set of them, with its best value on each instance: NaN where all its runs failed. */
interface Curve extends Omit<Line, "points"> {
  readonly values: Float64Array;
}

/** The oracle comes first, then the ensemble, its members, the best single algorithm and the rest. */
export function curvesOf(report: SelectionReport): Curve[] {
  const { table, scoring, members, memberValues, unscheduled, selection } = report;
  const single = table.algorithms.indexOf(selection.single_best.name);
  const label = shortLabels(table.algorithms, 40);
  const greyCurves = (algorithms: readonly number[], colour: string, what: string): Curve[] => {
    const count = Math.min(MOST_DRAWN, algorithms.length);
    return Array.from({ length: count }, (_, at) => ({
      label: `${what} (${count < algorithms.length ? `${count} of ` : ""}${algorithms.length})`,
      values: bestSuccesses(table, [algorithms[Math.floor((at * algorithms.length) / count)]]),
      colour,
      width: 1,
      isGrey: true,
    }));
  };
  const { schedule } = selection;
  const together = schedule
    ? `schedule on ${counted(schedule.length, "core")}`
    : `ensemble of ${members.length}`;
  const named: (Curve | false | undefined)[] = [
    { label: "oracle", colour: COLOURS.oracle, width: 1.5, dash: [6, 5], values: bestSuccesses(table) },
    unscheduled &&
      unscheduled.algorithms.length > 1 && {
        label: UNSCHEDULED,
        colour: COLOURS.oracle,
        width: 1.5,
        dash: [1, 4],
        values: bestSuccesses(unscheduled),
      },
    members.length > 1 && {
      label: together,
      colour: COLOURS.exact,
      width: 3.5,
      values: bestSuccesses(memberValues),
    },
    ...members.slice(0, MEMBER_COLOURS.length).map((member, place) => ({
      label: label(table.algorithms[member]),
      colour: MEMBER_COLOURS[place],
      width: 1.6,
      values: bestSuccesses(table, [member]),
    })),
    !members.includes(single) && {
      label: `best single: ${label(selection.single_best.name)}`,
      colour: COLOURS.elite,
      width: 1.5,
      dash: [1, 4],
      values: bestSuccesses(table, [single]),
    },
  ];
  const apart = new Set([...members, single]);
  const outsiders = elite(scoring.terms, table.algorithms.length).filter(
    (algorithm) => !apart.has(algorithm),
  );
  return [
    ...named.flatMap((curve) => curve || []),
    ...greyCurves(members.slice(MEMBER_COLOURS.length), LATER_MEMBER, "other members"),
    ...greyCurves(outsiders, OUTSIDER, "the rest of the pool"),
  ];
}

function bestSuccesses(
  matrix: Outcomes,
  algorithms: Iterable<number> = matrix.algorithms.keys(),
): Float64Array {
  const { values, failed } = matrix;
  const [best, sign] = [new Float64Array(matrix.instances.length).fill(Number.NaN), direction(matrix)];
  for (const algorithm of algorithms) {
    for (let i = 0, cell = algorithm * best.length; i < best.length; i++, cell++) {
      if (!failed?.[cell] && !(sign * values[cell] <= sign * best[i])) best[i] = values[cell];
    }
  }
  return best;
}

/** The finite values in rising order. A point (n, t) says that n of them are at most t. */
export function cactusPoints(values: Float64Array): Point[] {
  return Array.from(values.filter(Number.isFinite).sort(), (value, before) => [before + 1, value]);
}

function cactusFigure(report: SelectionReport): Figure {
  const { table } = report;
  const lines = curvesOf(report).map(({ values, label, ...style }): Line => {
    const points = cactusPoints(values);
    return {
      ...style,
      label: style.isGrey || !table.cutoff ? label : `${label}: ${points.length} solved`,
      points,
    };
  });
  const longest = Math.max(...lines.map(({ points }) => points.at(-1)?.[1] ?? 0), table.cutoff ?? 0) || 1;
  const shortest = Math.min(
    ...lines.map(({ points }) => points.find(([, time]) => time > 0)?.[1] ?? longest),
  );
  const floor = Math.max(shortest, longest / WIDEST_TIMES);
  const isCut = (lines[0].points[0]?.[1] ?? floor) < floor;
  const x = {
    title: `${capitalised(table.words.instance)}s finished, of ${table.instances.length}`,
    scale: { zero: true },
    axis: { tickMinStep: 1, format: "d" },
  };
  const y = {
    title: `${capitalised(withoutPenalty(table))}, log scale`,
    scale: { type: "log", domain: [floor, longest] as number[], clamp: true },
    axis: { format: "~g", tickCount: 5 },
  } as const;
  return {
    title: "Cactus plot",
    notes: [
      "Each curve is sorted by itself. Further right and lower is better.",
      ...(isCut ? ["The shortest times are drawn at the foot of the axis."] : []),
    ],
    spec: lineLayer(lines, { x, y }),
  };
}

/**
 * A point (f, s) says that on the share s of the instances, the values are at most f times worse than the best.
 * A failed run, or a ratio to 0, is within no factor.
 */
export function profilePoints(values: Float64Array, best: Float64Array, minimise: boolean): Point[] {
  const ratios = values.map((value, i) =>
    value === best[i] ? 1 : minimise ? value / best[i] : best[i] / value,
  );
  return cactusPoints(ratios).map(([count, ratio]) => [ratio, count / values.length]);
}

/** The performance profile of Dolan and Moré (2002). */
function profileFigure(report: SelectionReport): Figure {
  const [{ table }, curves] = [report, curvesOf(report)];
  const best = curves[0].values;
  const stairs = curves.map(({ values }) => profilePoints(values, best, table.minimise));
  // The axis runs a little past the last step of the named curves, however far the worst of the pool trail.
  const lastStep = Math.max(
    ...stairs.map((points, at) => (curves[at].isGrey ? 1 : (points.at(-1)?.[0] ?? 1))),
  );
  const end = lastStep > 1 ? Math.min(lastStep ** 1.04, Number.MAX_VALUE) : 2;
  const lines = curves.map((curve, at): Line => {
    const shown = stairs[at].filter(([ratio]) => ratio <= end);
    return { ...curve, points: [[1, 0], ...shown, [end, shown.at(-1)?.[1] ?? 0]] };
  });
  const isLog = end > 3;
  const x = {
    title: `Within this factor of the best ${withoutPenalty(table)}${isLog ? ", log scale" : ""}`,
    scale: { type: isLog ? "log" : "linear", nice: false },
    axis: { format: "~g", tickCount: 5 },
  } as const;
  const y = {
    title: `Share of the ${counted(table.instances.length, table.words.instance)}`,
    scale: { domain: [0, 1] },
    axis: { format: "%" },
  };
  return {
    title: "Performance profile",
    notes: [
      `A higher curve is better.${table.failed ? " A failed or missing run is within no factor." : ""}`,
      ...(best.includes(0) ? ["Where the best value is 0, only a tie is within any factor."] : []),
    ],
    spec: lineLayer(lines, { x, y }, { interpolate: "step-after" }),
  };
}
