import { type Settings, typedForms } from "../core/doubts.js";
import { VERSION } from "../core/package.js";
import { elite, ensembleScore, solvedCount } from "../ensembles/means.js";
import type { Table } from "../matrix/matrix.js";
import { capitalised, counted, shortLabels } from "./format.js";
import {
  commandLine,
  figureOf,
  html,
  type Markup,
  page,
  questionsNotice,
  type TextTable,
  textTable,
} from "./html.js";
import { tableNotes } from "./render.js";
import type { SelectionReport } from "./selection-report.js";
import {
  gapText,
  heldOut,
  heldOutWarnings,
  inSampleTable,
  memberTable,
  proofStatus,
  solvedWord,
  whyNotHeldOut,
  withoutEmptyColumns,
} from "./selection-text.js";
import { howRead } from "./table-origin.js";

/** The answer names this many members. The table lists them all. */
const MOST_NAMED = 8;

/** The answer gives names whole. Tables cut them to this many characters, so that they fit a phone. */
const NAME_WIDTH = 60;

/**
 * One page to share: the answer, then what is in doubt, then the evidence. `figures` are SVG by file name, and
 * `typed` is the options that would make it again. Without `matrix`, the table is the one in the page's own folder.
 */
export function selectionPage(
  report: SelectionReport,
  figures: Readonly<Record<string, string | null>>,
  typed: Settings,
): string {
  const { table, selection } = report;
  const { members, schedule } = selection;
  const { algorithm, instance } = table.words;
  const label = shortLabels(table.algorithms, NAME_WIDTH);
  const what = schedule
    ? `A schedule for ${counted(schedule.length, "core")}`
    : `An ensemble of ${members.length}`;
  const title = `${what}, from ${counted(table.algorithms.length, algorithm)}`;
  const doubts = [
    tableNotes(table),
    table.warnings ?? [],
    report.scoreWarning ?? [],
    heldOutWarnings(report),
  ].flat();
  const { "selection-schedule.svg": timeLines, ...others } = figures;
  const rule = schedule
    ? "The cores start together, and the first solver to finish within its slice wins."
    : `On each ${instance}, an ensemble gets the best value of its members.`;
  return page({
    title,
    header: html`<h1>${title}</h1>`,
    main: html`<p class="answer">${answer(report)}</p>
${questionsNotice(table.questions ?? [])}
${doubts.length > 0 ? html`<ul class="notice">${doubts.map((doubt) => html`<li>${doubt}</li>`)}</ul>` : []}
<section><h2>${schedule ? "The schedule" : "The members"}</h2>
<p>${rule}</p>
${timeLines ? figureOf(timeLines, "selection-schedule.svg") : []}
${textTable(memberTable(report, label))}
<p><small>${memberKey(report)}</small></p></section>
<section><h2>How good it is</h2>
<p>${proofStatus(report).join(". ")}.</p>
${textTable(inSampleTable(report, label))}
<p><small>The score is the ${report.scoreLabel}. The oracle takes the best of the whole pool on each ${instance}.</small></p>
${heldOutPart(report, label)}</section>
<section><h2>Figures</h2>
<div class="figures">${Object.entries(others).flatMap(([file, svg]) => (svg ? figureOf(svg, file) : []))}</div>
${others["selection-profile.svg"] ? [] : html`<p><small>There is no performance profile, since ratios mean nothing where values are negative.</small></p>`}</section>
<section><h2>The whole pool</h2>
<details${table.algorithms.length > 30 ? "" : " open"}><summary>${counted(table.algorithms.length, algorithm)}, best first</summary>
${textTable(poolTable(report, label))}</details></section>
<section><h2>How it was made</h2>
<ul>${describeReading(table).map((line) => html`<li>${line}</li>`)}</ul>
<p>To make it again, run this${typed.matrix ? "" : " in the folder that holds this page"}:</p>
${commandLine(["npx ensemble-bpp select", ...typedForms({ ...typed, out: typed.matrix ? undefined : "." })])}
<p>Made by ensemble-bpp ${VERSION}. The SHA-256 of the table is <code>${table.sha256}</code>.</p></section>`,
  });
}

function answer({ table, scoring, selection, scoreLabel, format }: SelectionReport): Markup {
  const { members, schedule, score, cross_validation: tested } = selection;
  const names = members.slice(0, MOST_NAMED).map((name) => html`<b>${name}</b>`);
  if (names.length < members.length) names.push(html`${members.length - names.length} more`);
  const list = names.reduce(
    (before, name, at) => html`${before}${at < names.length - 1 ? ", " : " and "}${name}`,
  );
  const { algorithm, instance } = table.words;
  const scores = `${scoreLabel} of ${format(score)} (${scoring.terms.minimise ? "lower" : "higher"} is better)`;
  if (members.length === 1) return html`Use ${list}, the best single ${algorithm}, for a ${scores}.`;
  const held = tested ? `, or ${gapText(tested.gap_closed)} on held-out ${instance}s` : "";
  return html`Use ${list}${schedule ? ", as scheduled below," : " together"} for a ${scores}:
that closes ${gapText(selection.gap_closed)} of the gap from the best single ${algorithm} to the oracle${held}.`;
}

function heldOutPart(report: SelectionReport, label: (name: string) => string): Markup {
  const tested = heldOut(report, label);
  const flatters = `The scores above come from the ${report.table.words.instance}s that chose the members, so they tend to flatter.`;
  if (!tested) return html`<p>${flatters} ${whyNotHeldOut(report)}</p>`;
  return html`<h3>${tested.title}</h3>
<p>${flatters} Here the choice is made again without each fold, and scored on that fold.</p>
${textTable(tested.scores)}
<p>${tested.notes.join(" ")}</p>`;
}

function memberKey({
  table,
  selection: { members, schedule, solved, cross_validation },
}: SelectionReport): string {
  const { instance } = table.words;
  return [
    !schedule && "Score so far: with this member and those above it.",
    `Best on: the ${instance}s on which no member does better${solved ? ", leaving out its failed or missing runs" : ""}.`,
    members.length > 1 &&
      `Lost without: how much worse the score is ${schedule ? "if its slice is idle" : "without it"}.`,
    solved &&
      `${capitalised(solvedWord(table))}: the ${instance}s on which its own run succeeds${schedule ? " within its slice" : ""}.`,
    cross_validation && `Folds: how many of the ${cross_validation.folds.length} chose it.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function poolTable(
  { table, scoring, members, format }: SelectionReport,
  label: (name: string) => string,
): TextTable {
  return withoutEmptyColumns([
    [table.words.algorithm, "score alone", solvedWord(table), "member"],
    ...elite(scoring.terms, table.algorithms.length).map((algorithm) => [
      label(table.algorithms[algorithm]),
      format(scoring.fromMean(ensembleScore(scoring.terms, [algorithm]))),
      String(solvedCount(table, [algorithm]) ?? ""),
      members.includes(algorithm) ? "yes" : "",
    ]),
  ]);
}

function describeReading(table: Table): string[] {
  const { algorithms, instances, words, failed, cutoff } = table;
  const failures = failed?.reduce((total, isFailed) => total + isFailed, 0);
  return [
    `Table: ${counted(algorithms.length, words.algorithm)} on ${counted(instances.length, words.instance)}`,
    ...howRead(table),
    ...(failed ? [`Failed or missing runs: ${failures} of ${failed.length}`] : []),
    ...(cutoff ? [`Cutoff: ${cutoff}`] : []),
  ];
}
