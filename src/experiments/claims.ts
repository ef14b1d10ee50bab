// The paper's claims, each with the rule that tests it. The same rules judge every reading.

import { quantile } from "simple-statistics";
import type { Contribution } from "../ensembles/contributions.js";
import { mean, sum } from "../ensembles/means.js";
import { PAPER_METRICS, type PaperMetric } from "../ensembles/metrics.js";
import type { Comparison, ComparisonRow } from "./comparison.js";
import { type Construction, type ConstructionRow, PAPER_MAX_SIZE } from "./construction.js";
import type { Table2Row } from "./paper.js";
import { describeRanges, sizeRanges } from "./size-ranges.js";
import type { TestedMethod } from "./splits.js";
import { bandwidths, countPeaks, SIGNIFICANCE } from "./statistics.js";

/** The results of the paper's three sections. */
export interface Evidence {
  readonly pool: readonly Contribution[];
  readonly comparison: Comparison;
  readonly construction: Construction;
  readonly table2: readonly Table2Row[];
}

/** Something the paper says, and how to test it. */
export interface Claim {
  /** A name for scripts. It never changes. */
  readonly id: string;
  readonly claim: string;
  readonly paper: string;
  /** The checks, in words. */
  readonly rule: string;
  test(evidence: Evidence): { measured: string; checks: readonly boolean[] };
}

const NEAR = "within 10% of the paper's, or within 1";

function isNear(measured: number | undefined, paper: number): boolean {
  return measured !== undefined && Math.abs(measured - paper) <= Math.max(paper / 10, 1);
}

function countOfWins(id: string, claim: string, paper: number, count: (wins: number[]) => number): Claim {
  return {
    id,
    claim,
    paper: String(paper),
    rule: `The count is ${NEAR}.`,
    test({ pool }) {
      const measured = count(pool.map(({ wins }) => wins));
      return { measured: String(measured), checks: [isNear(measured, paper)] };
    },
  };
}

/** Section 5. */
const POOL_CLAIMS: readonly Claim[] = [
  countOfWins("never_win", "Heuristics that never win", 2, (wins) => wins.filter((n) => n === 0).length),
  countOfWins("wins_lower_quartile", "Wins of a heuristic: lower quartile", 36, (wins) =>
    quantile(wins, 0.25),
  ),
  countOfWins("wins_median", "Wins of a heuristic: median", 115, (wins) => quantile(wins, 0.5)),
  countOfWins("wins_most", "Wins of a heuristic: most", 883, (wins) => quantile(wins, 1)),
  {
    id: "fitness_groups",
    claim: "Summed fitness falls into groups",
    paper: "4 or 5",
    rule: "Two checks: a Gaussian kernel density has 4 or 5 peaks with Silverman's bandwidth; and with Scott's.",
    test({ pool }) {
      const scores = pool.map(({ mean }) => mean);
      const { silverman, scott } = bandwidths(scores);
      const peaks = [silverman, scott].map((bandwidth) => countPeaks(scores, bandwidth));
      return {
        measured: `${peaks[0]} (Silverman), ${peaks[1]} (Scott)`,
        checks: peaks.map((n) => n === 4 || n === 5),
      };
    },
  },
];

const isRandomAhead = (row: ComparisonRow): boolean => row.versus_elite === "better";

/** The rows of sizes 10 and 100. */
const ends = ({ featured }: Comparison): ComparisonRow[] => [featured[0], featured[featured.length - 1]];

function diversityRatios(
  comparison: Comparison,
  key: "fitness_diversity_ratio" | "disagree_diversity_ratio",
) {
  const [first, last] = ends(comparison).map((row) => row[key]);
  const [atFirst, atLast] = [first, last].map((ratio) => ratio?.toFixed(2) ?? "undefined");
  return {
    first: first ?? Infinity, // the elite ensemble has no diversity at all
    last: last ?? Infinity,
    measured: `${atFirst} at size 10, ${atLast} at 100`,
    isAboveOne: comparison.featured.every((row) => (row[key] ?? 0) > 1),
  };
}

/** Section 6. */
const COMPARISON_CLAIMS: readonly Claim[] = [
  {
    id: "member_fitness",
    claim: "Average member fitness of random ensembles",
    paper: "0.66–0.69",
    rule: "The mean over all random ensembles lies in the paper's range.",
    test({ comparison }) {
      const measured = mean(comparison.runs.map((run) => run.member_fitness));
      return { measured: measured.toFixed(3), checks: [measured >= 0.66 && measured <= 0.69] };
    },
  },
  {
    id: "random_beats_elite",
    claim: "Random ensembles beat elite ones at small sizes",
    paper: "yes",
    rule: "Random is significantly better at more than half of the sizes from 10 to 100.",
    test({ comparison: { featured } }) {
      return {
        measured: `better at ${describeRanges(sizeRanges(featured, isRandomAhead))}`,
        checks: [featured.filter(isRandomAhead).length > featured.length / 2],
      };
    },
  },
  {
    id: "random_meets_elite",
    claim: "Random and elite ensembles meet",
    paper: "near size 100",
    rule: `The first size at which random loses its significant lead is ${NEAR}.`,
    test({ comparison }) {
      const { rows } = comparison;
      const size = rows.find((row, i) => i > 0 && isRandomAhead(rows[i - 1]) && !isRandomAhead(row))?.size;
      const { random_median, elite_fitness } = ends(comparison)[1];
      const gap = `${Math.abs(random_median - elite_fitness).toFixed(5)} apart at 100`;
      return {
        measured: `${size ? `at size ${size}` : "no lead is lost"}; ${gap}`,
        checks: [isNear(size, 100)],
      };
    },
  },
  {
    id: "elite_steps",
    claim: "Elite fitness rises in steps",
    paper: "yes",
    rule: "From size 10 to 100, the largest 4 of the 18 increments make up more than half of the rise.",
    test({ comparison: { featured } }) {
      const steps = featured
        .slice(1)
        .map((row, i) => row.elite_fitness - featured[i].elite_fitness)
        .sort((a, b) => a - b);
      const [largest, rise] = [steps.slice(-4), steps].map(sum);
      const measured =
        rise > 0 ? `4 steps make ${Math.round((100 * largest) / rise)}% of the rise` : "no rise";
      return { measured, checks: [largest > rise / 2] };
    },
  },
  {
    id: "elite_members",
    claim: "Elite fitness rises as its average member fitness falls",
    paper: "yes",
    rule: "From size 10 to 100, ensemble fitness rises and average member fitness falls.",
    test({ comparison }) {
      const [small, large] = ends(comparison);
      const change = (key: "elite_fitness" | "elite_member_fitness"): string =>
        `${small[key].toFixed(4)} to ${large[key].toFixed(4)}`;
      return {
        measured: `${change("elite_fitness")}, members ${change("elite_member_fitness")}`,
        checks: [
          large.elite_fitness > small.elite_fitness &&
            large.elite_member_fitness < small.elite_member_fitness,
        ],
      };
    },
  },
  {
    id: "fitness_diversity",
    claim: "Random ensembles are more diverse by fitness (Fig. 6a)",
    paper: "ratio above 1, falling",
    rule: "The ratio is above 1 at every size from 10 to 100, and lower at 100 than at 10.",
    test({ comparison }) {
      const { first, last, measured, isAboveOne } = diversityRatios(comparison, "fitness_diversity_ratio");
      return { measured, checks: [isAboveOne && last < first] };
    },
  },
  {
    id: "disagree_diversity",
    claim: "Random ensembles are more diverse by disagree (Fig. 6b)",
    paper: "ratio above 1, near 1 at 100",
    rule: "Two checks: the ratio is above 1 at size 10; it is from 0.9 to 1.1 at size 100.",
    test({ comparison }) {
      const { first, last, measured } = diversityRatios(comparison, "disagree_diversity_ratio");
      return { measured, checks: [first > 1 && first < Infinity, last >= 0.9 && last <= 1.1] };
    },
  },
];

/** How far a value may lie from the paper's Table 2: about five standard errors of a mean over 50 splits. */
const MARGIN = 0.0015;

const column = (table2: readonly Table2Row[], method: TestedMethod): Table2Row[] =>
  table2.filter(({ metric }) => metric === method);

function extreme(metric: PaperMetric, end: "best" | "worst"): Claim {
  const pick = end === "best" ? Math.max : Math.min;
  return {
    id: `${metric}_${end}`,
    claim: `The ${end} metric is ${metric}`,
    paper: "yes",
    rule: `One check for each row of Table 2: of the five metrics, it has the ${end} mean.`,
    test({ table2 }) {
      const checks = column(table2, metric).map(
        ({ measured }, row) =>
          measured === pick(...PAPER_METRICS.map((each) => column(table2, each)[row].measured)),
      );
      return { measured: `in ${checks.filter(Boolean).length} of ${checks.length} rows of Table 2`, checks };
    },
  };
}

/** A claim that something is true of `disagree` over a range of sizes. */
function rangeClaim(
  names: Pick<Claim, "id" | "claim">,
  trainShare: number,
  paper: [number, number],
  passes: (row: ConstructionRow) => boolean,
): Claim {
  return {
    ...names,
    paper: describeRanges([paper]),
    rule: `Two checks: each end of the longest unbroken run of sizes is ${NEAR}.`,
    test({ construction }) {
      const rows = construction.rows.filter(
        (row) => row.metric === "disagree" && row.train_share === trainShare,
      );
      const ranges = sizeRanges(rows, passes);
      const longest = ranges.toSorted((a, b) => b[1] - b[0] - (a[1] - a[0])).at(0);
      return {
        measured: describeRanges(ranges),
        checks: paper.map((size, end) => isNear(longest?.[end], size)),
      };
    },
  };
}

function leadOverRandom(percent: number, paper: [number, number]): Claim {
  const claim = `disagree differs significantly from random, training on ${percent}%`;
  const names = { id: `disagree_vs_random_${percent}`, claim };
  return rangeClaim(names, percent / 100, paper, (row) => row.versus_random !== "same");
}

function table2Column(method: PaperMetric | "random"): Claim {
  return {
    id: `table2_${method}`,
    claim: `Table 2: ${method}`,
    paper: "9 values",
    rule: `One check for each value: it is within ${MARGIN} of the paper's.`,
    test({ table2 }) {
      const gaps = column(table2, method).map(({ difference = Infinity }) => Math.abs(difference));
      const checks = gaps.map((gap) => gap <= MARGIN);
      if (gaps.includes(Infinity)) return { measured: "not compared", checks };
      const close = `${checks.filter(Boolean).length} within ${MARGIN}`;
      return { measured: `${close}; largest difference ${Math.max(...gaps).toFixed(5)}`, checks };
    },
  };
}

/** Section 7. */
const CONSTRUCTION_CLAIMS: readonly Claim[] = [
  extreme("disagree", "best"),
  extreme("ochiai", "worst"),
  leadOverRandom(50, [3, 42]),
  leadOverRandom(60, [3, 35]),
  leadOverRandom(70, [3, 24]),
  rangeClaim(
    { id: "disagree_plateau", claim: "disagree does not differ from its size 100, training on 50%" },
    0.5,
    [17, 99],
    (row) => row.size < PAPER_MAX_SIZE && row.p_vs_largest >= SIGNIFICANCE,
  ),
  {
    id: "only_disagree",
    claim: "No other metric beats random",
    paper: "yes",
    rule: "No other of the five metrics is significantly better than random in any row of Table 2.",
    test({ table2 }) {
      const winners = PAPER_METRICS.filter((metric) => metric !== "disagree").flatMap((metric) => {
        const rows = column(table2, metric).filter(({ mark }) => mark).length;
        return rows > 0 ? `${metric} does in ${rows} of 9 rows` : [];
      });
      return { measured: winners.join("; ") || "none does", checks: [winners.length === 0] };
    },
  },
  ...[...PAPER_METRICS, "random" as const].map(table2Column),
];

/** The claims of each section of the paper. */
export const CLAIMS = { 5: POOL_CLAIMS, 6: COMPARISON_CLAIMS, 7: CONSTRUCTION_CLAIMS };
