// The numbers that the summary, the page, the figures and the CSV files of a selection are made from.
import { Regrets } from "../ensembles/exact/regrets.js";
import type { Deadline } from "../ensembles/exact/search.js";
import { greedyByGain } from "../ensembles/gain.js";
import { ensembleScore, type Outcomes, onAlgorithms, runningScores } from "../ensembles/means.js";
import { finishTimes, oneToACore, runTimesOf, timeline } from "../ensembles/schedule/schedule.js";
import type { Scoring } from "../ensembles/scoring.js";
import { bestBySize } from "../ensembles/selection/best-by-size.js";
import type { MethodName } from "../ensembles/selection/choose.js";
import { gapClosed, type Selection } from "../ensembles/selection/select.js";
import type { Matrix, Table } from "../matrix/matrix.js";
import { scoreFormat } from "./format.js";

/** What was asked of a selection, and how it ended. */
interface Selected {
  readonly table: Table;
  readonly scoring: Scoring;
  readonly scoreWarning?: string;
  readonly method: MethodName | "schedule";
  readonly target?: number;
  readonly timeLimit: number;
  readonly selection: Selection;
  readonly interrupted: boolean;
}

export type SelectionReport = Awaited<ReturnType<typeof selectionReport>>;

/** The curves by size run half as far again as the ensemble, and at least to here, to show what more would bring. */
const LEAST_SIZES_DRAWN = 10;

/** The deadline is for the searches at other sizes. */
export async function selectionReport(selected: Selected, deadline: Deadline) {
  const { table, scoring, method, selection } = selected;
  const { terms, fromMean } = scoring;
  const members = selection.members.map((name) => table.algorithms.indexOf(name));
  const longest = Math.max(LEAST_SIZES_DRAWN, Math.ceil(1.5 * members.length));
  const greedy = greedyByGain(terms, Math.min(longest, table.algorithms.length));
  const chosen = { members, optimal: selection.optimal };
  const found = method === "exact" ? await bestBySize(terms, chosen, greedy, deadline) : [];

  const { schedule } = selection;
  const runs = schedule && runTimesOf(table);
  const memberValues = runs ? finishTimes(runs, schedule) : onAlgorithms(table, members);
  return {
    ...selected,
    members,
    /** A row for each member. In a schedule, its values are the times at which its slice finishes. */
    memberValues,
    /** The same for a schedule's rival, which gives each core to one solver, chosen by gain. */
    unscheduled: runs && finishTimes(runs, oneToACore(runs, greedy.slice(0, schedule.length))),
    ...memberRows(selected, members, memberValues),
    greedy: runningScores(terms, greedy).map(fromMean),
    bySize: found.map(({ size, mean, proved }) => ({ size, score: fromMean(mean), proved })),
    scoreLabel: scoring.label(table.words.measure),
    format: scoreFormat([selection.single_best.score, selection.oracle], scoring.name === "solved" ? 4 : 7),
  };
}

/** The rows of the two CSV files, and how many instances each member is best on with a run that succeeded. */
function memberRows({ table, scoring, selection }: Selected, members: number[], memberValues: Outcomes) {
  const { terms, fromMean } = scoring;
  const memberTerms = terms === table ? memberValues : onAlgorithms(terms, members);
  const means = runningScores(memberTerms, [...members.keys()]);
  const [bests, leads] = [bestOn(memberValues), bestOn(memberTerms)];
  const slices = timeline(selection.schedule ?? []);
  const count = table.instances.length;
  return {
    rows: selection.members.map((algorithm, place) => {
      const loss = leads[place].reduce((lost, { lead = 0 }) => lost + lead, 0) / count;
      return {
        position: place + 1,
        algorithm,
        ensemble_score: fromMean(means[place]),
        gap_closed: gapClosed(fromMean(means[place]), selection),
        mean: fromMean(ensembleScore(terms, [members[place]])),
        best_on: bests[place].length,
        only_best_on: bests[place].filter(({ lead }) => lead !== 0).length,
        lost_without: members.length > 1 ? scoring.lossFrom(means[members.length - 1], loss) : undefined,
        ...(slices.at(place) as Partial<(typeof slices)[number]>),
      };
    }),
    instances: selection.members.flatMap((algorithm, place) =>
      bests[place].map(({ instance, lead }) => ({
        algorithm,
        instance: table.instances[instance],
        value: memberValues.values[place * count + instance],
        lead,
      })),
    ),
    bestRuns: bests.map((all, place) => {
      const succeeded = all.filter(({ instance }) => !memberValues.failed?.[place * count + instance]);
      return { all: succeeded.length, alone: succeeded.filter(({ lead }) => lead !== 0).length };
    }),
  };
}

/**
 * For each algorithm, the instances on which no other does better. Its `lead` is how much worse the next one
 * does: 0 in a tie, and undefined if there is no other.
 */
function bestOn(matrix: Matrix): { instance: number; lead: number | undefined }[][] {
  const [regrets, all] = [new Regrets(matrix), [...matrix.algorithms.keys()]];
  const { second } = regrets.bestTwo(all);
  return all.map((algorithm) =>
    [...matrix.instances.keys()]
      .filter((instance) => regrets.of(algorithm, instance) === 0)
      .map((instance) => ({ instance, lead: all.length > 1 ? second[instance] : undefined })),
  );
}
