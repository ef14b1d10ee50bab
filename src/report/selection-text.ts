// What there is to say of a selection, in sentences and tables that the summary and the page share.
import { mean, oracle, solvedCount } from "../ensembles/means.js";
import { gapClosed } from "../ensembles/selection/select.js";
import type { Table } from "../matrix/matrix.js";
import { counted, percent } from "./format.js";
import type { TextTable } from "./html.js";
import type { SelectionReport } from "./selection-report.js";

type Label = (name: string) => string;

export const UNSCHEDULED = "one solver a core, by gain";

/** Says what is proved and what is not. A proof holds only for the table as it was read. */
export function proofStatus(report: SelectionReport): string[] {
  const { table, method, selection, target, timeLimit, interrupted } = report;
  const { members, schedule, optimal, smallest, cross_validation } = selection;
  const stop = interrupted ? "interrupted" : `stopped at --time-limit ${timeLimit}`;
  const asRead = table.questions?.length ? " for the table as read" : "";
  const unproved = method === "exact" ? `not proved optimal (${stop})` : "not proved optimal";
  const what = schedule
    ? `Schedule of ${counted(members.length, "solver")} on ${counted(schedule.length, "core")}, by local search`
    : `Ensemble of ${members.length}, by ${method === "exact" ? "exact search" : method}`;
  const lines = [`${what}: ${optimal ? `proved optimal${asRead}` : unproved}`];
  if (target !== undefined) {
    const goal = `closes ${percent(target)} of the gap`;
    lines.push(
      smallest ? `No smaller ensemble ${goal}: proved${asRead}` : `It ${goal}; a smaller one may too`,
    );
  }
  if (selection.stopped) lines.push(`The search was ${stop}`);
  const cut = cross_validation?.folds.filter((fold) => !fold.optimal).length;
  if (method === "exact" && cut) lines.push(`The search ${stop} in ${cut} of the folds`);
  return lines;
}

/** Without a time limit, a failed cell may be a mere gap in the table, and a value says nothing of solving. */
export function solvedWord({ cutoff }: Table): string {
  return cutoff === undefined ? "results" : "solved";
}

/** The letter that stands for a slice in a time line. */
export function sliceLetter(place: number): string {
  return String.fromCharCode((place % 52 < 26 ? 65 : 97) + (place % 26));
}

export function timeText(time: number): string {
  return String(Number(time.toPrecision(6)));
}

export function memberTable(report: SelectionReport, label: Label): TextTable {
  const { table, rows, bestRuns, memberValues, selection, format } = report;
  const { schedule, cross_validation: tested } = selection;
  const timesChosen = new Map(tested?.chosen.map(({ algorithm, folds }) => [algorithm, folds]));
  const opening = schedule ? ["core", "start", "length"] : ["score so far"];
  return withoutEmptyColumns([
    [label(table.words.algorithm), ...opening, "best on", "lost without", solvedWord(table), "folds"],
    ...rows.map(({ algorithm, core = 0, start = 0, seconds = 0, ensemble_score, lost_without }, place) => [
      ...(schedule
        ? [`${sliceLetter(place)}: ${label(algorithm)}`, ...[core, start, seconds].map(timeText)]
        : [label(algorithm), format(ensemble_score)]),
      String(bestRuns[place].all),
      lost_without === undefined ? "" : format(lost_without),
      String(solvedCount(memberValues, [place]) ?? ""),
      tested ? String(timesChosen.get(algorithm) ?? 0) : "",
    ]),
  ]);
}

export function inSampleTable(report: SelectionReport, label: Label): TextTable {
  const { table, selection, unscheduled } = report;
  const { members, schedule, score, bound, optimal, single_best, solved } = selection;
  const row = (name: string, value: number, count?: number): string[] => [
    ...scoreRow(report, name, value),
    String(count ?? ""),
  ];
  return withoutEmptyColumns([
    ["", "score", "gap closed", `${solvedWord(table)} of ${table.instances.length}`],
    row(`best single: ${label(single_best.name)}`, single_best.score, solved?.single_best),
    ...(unscheduled && unscheduled.algorithms.length > 1
      ? [row(UNSCHEDULED, mean(oracle(unscheduled)), solvedCount(unscheduled))]
      : []),
    row(`this ${schedule ? "schedule" : "ensemble"}, in-sample`, score, solved?.ensemble),
    ...(optimal || bound === selection.oracle
      ? []
      : [row(`bound on any ensemble of ${members.length}`, bound)]),
    row("oracle", selection.oracle, solved?.oracle),
  ]);
}

/** The most outsiders that are named as chosen in some fold. */
const RIVALS_NAMED = 3;

/** How sure the choice is: a table of held-out scores, and sentences on what it shows. */
export function heldOut(report: SelectionReport, label: Label) {
  const { table, method, selection } = report;
  if (!selection.cross_validation) return undefined;
  const { score, gain, single_best, chosen, folds } = selection.cross_validation;
  const members = new Set(selection.members);
  const same = folds.filter(
    (fold) => fold.members.length === members.size && fold.members.every((name) => members.has(name)),
  );
  const rivals = chosen.filter(({ algorithm }) => !members.has(algorithm));
  const named = rivals.slice(0, RIVALS_NAMED).map(({ algorithm, folds }) => `${label(algorithm)} (${folds})`);
  const more = rivals.length > named.length ? ` and ${rivals.length - named.length} more` : "";
  return {
    title: `Held-out scores, cross-validated on ${table.folds ? "the scenario's " : ""}${folds.length} folds`,
    scores: [
      ["chosen by", "score", "gap closed"],
      scoreRow(report, "best single", single_best),
      ...(method === "gain" || selection.schedule?.length === 1
        ? []
        : [scoreRow(report, selection.schedule ? UNSCHEDULED : "gain", gain)]),
      scoreRow(report, method, score),
    ],
    notes: [
      `Exactly these members were chosen in ${same.length} of the ${counted(folds.length, "fold")}.`,
      ...(rivals.length > 0 ? [`Others, by how many folds chose them: ${named.join(", ")}${more}.`] : []),
    ],
  };
}

/** Says so if a simpler choice does as well on held-out instances. Only a lead that shows in the digits counts. */
export function heldOutWarnings({ table, scoring, method, selection, format }: SelectionReport): string[] {
  if (!selection.cross_validation) return [];
  const { score, gain, single_best } = selection.cross_validation;
  const beats = (a: number, b: number): boolean =>
    format(a) !== format(b) && a < b === scoring.terms.minimise;
  const cores = selection.schedule?.length;
  const findings = cores
    ? [
        !beats(score, gain) &&
          `the schedule is no better than one solver a core: consider --size ${cores} --method gain in place of --cores`,
      ]
    : [
        beats(gain, score) && `gain does better than ${method}: consider --method gain`,
        beats(single_best, score) && `the best single does better than ${method}`,
      ];
  return findings.flatMap((finding) => (finding ? `On held-out ${table.words.instance}s, ${finding}.` : []));
}

export function whyNotHeldOut({ interrupted }: SelectionReport): string {
  return interrupted
    ? "Interrupted: this is the best so far, and it is not cross-validated."
    : "Add --folds to see how the choice does on data that it has not seen.";
}

function scoreRow({ selection, format }: SelectionReport, name: string, score: number): string[] {
  return [name, format(score), gapText(gapClosed(score, selection))];
}

/** Rounds down, so that 100% means the oracle. */
export function gapText(share: number): string {
  return `${(Math.floor(1000 * share + 1e-9) / 10).toFixed(1)}%`;
}

export function withoutEmptyColumns(rows: TextTable): TextTable {
  const isFilled = rows[0].map((_, column) => rows.some((row, at) => at > 0 && row[column] !== ""));
  return rows.map((row) => row.filter((_, column) => isFilled[column]));
}
