import { typedForms } from "../core/doubts.js";
import { VERSION } from "../core/package.js";
import type { WinOptions } from "../ensembles/wins.js";
import type { Evidence } from "../experiments/claims.js";
import { type Construction, rowAt } from "../experiments/construction.js";
import { PAPER_REPEATS } from "../experiments/sampling.js";
import {
  CLOSEST_READING,
  type ClaimRow,
  closestReadingResults,
  type OtherResult,
  VERDICTS,
} from "../experiments/verdicts.js";
import type { Files } from "../io/output.js";
import type { Reading } from "../packing/rules.js";
import { describeScoring, type Setting } from "./figures/study-figures.js";
import { capitalised } from "./format.js";
import { commandLine, figureOf, html, type Markup, page, textTable } from "./html.js";
import { GENERATED_LABEL } from "./render.js";
import { TABLE_2_CAPTION, table2Grid } from "./table2.js";

interface Report extends Evidence, WinOptions {
  readonly setting: Setting;
  readonly claims: readonly ClaimRow[];
  /** Holds the figures. */
  readonly files: Files;
  readonly reading: Reading;
  readonly seed: number;
  readonly repeats: number;
}

const SECTIONS = [
  { number: 7, title: "Building an ensemble", figures: ["7"] },
  { number: 6, title: "Random against elite", figures: ["2", "3", "4", "5", "6a", "6b"] },
  { number: 5, title: "The pool", figures: ["1a", "1b"] },
];

/** One page that needs no other file: verdicts, then figures and tables, then how to run it again. */
export function reportPage(report: Report): string {
  const { setting, files } = report;
  const { table } = setting;
  const figure = (number: string): Markup =>
    figureOf(String(files[`fig${number}.svg`]), `Figure ${number}`, `Fig. ${number}`);
  const sections = SECTIONS.map(
    ({ number, title, figures }) => html`<section><h2>${title} <small>section ${number}</small></h2>
<div class="figures">${figures.map(figure)}${number === 7 ? members(report) : []}</div>
${number === 7 ? table2Part(report) : []}</section>`,
  );
  return page({
    title: `Hart and Sim (2018), ${table.suite === "generated" ? "on generated instances" : "replicated"}`,
    header: html`<h1>“On Constructing Ensembles for Combinatorial Optimisation”, run again</h1>
<p>The experiments of E. Hart and K. Sim, <cite>Evolutionary Computation</cite> 26(1):67–87, 2018,
with ${table.algorithms.length} bin-packing heuristics on ${table.instances.length} instances, under the
<b>${report.reading}</b> reading of the rules. ${describeScoring(setting).join(" ")}</p>`,
    main: html`${verdicts(report)}
${sections}
${again(report)}`,
  });
}

/** The first section: the claims, grouped by verdict. */
function verdicts({ claims, construction, reading }: Report): Markup {
  if (!claims[0].verdict) {
    return html`<section><h2>No verdicts</h2>
<p class="notice"><b>${GENERATED_LABEL}.</b> Nothing on this page confirms or refutes the paper.</p>
${headline(construction)}</section>`;
  }
  const closest = reading === "empty" ? undefined : closestReadingResults();
  const groups = VERDICTS.map((verdict) => claims.filter((claim) => claim.verdict === verdict));
  const tally = groups.map(
    ({ length }, i) => html`<a href="#verdict-${i}" class="verdict-${i}"><b>${length}</b> ${VERDICTS[i]}</a>`,
  );
  return html`<section><h2>Verdicts</h2>
<nav class="tally">${tally}</nav>
${headline(construction)}
<p>A claim is reproduced if all the checks in its rule pass, and partly if some do. The rules are this project's,
and so are its choices where the paper's method is open. A verdict says whether numbers agree, not why.
${closest ? html`Each claim that falls short also has its result under <a href="#empty">the empty reading</a>.` : []}</p>
${groups.map((group, place) => claimTable(group, place, place > 0 ? closest : undefined))}
<h3 id="empty">The empty reading</h3>
<p>Under this reading, an empty bin on which a rule fails stays empty and counts. It was found, together with judging
wins at two decimals, by a search over 174 readings with the paper's numbers in view. It is evidence of what the
authors may have run, not their word, and it fits the random column of Table 2 worse than the literal reading.</p>
${closest ? againstClosest(claims, closest) : []}</section>`;
}

/** What the closest reading mends, what it still misses, and what it spoils. */
function againstClosest(claims: readonly ClaimRow[], closest: Record<string, OtherResult>): Markup {
  const place = ({ verdict }: OtherResult): number => (verdict ? VERDICTS.indexOf(verdict) : -1);
  const list = (label: string, belongs: (here: number, there: number) => boolean): Markup[] => {
    const items = claims
      .filter((claim) => belongs(place(claim), place(closest[claim.id])))
      .map(({ claim, id }) => html`<li>${claim}: ${closest[id].measured}</li>`);
    return items.length > 0 ? [html`<p><b>${label}</b></p><ul>${items}</ul>`] : [];
  };
  const [yes, partly, no] = VERDICTS.map(
    (verdict) => claims.filter(({ id }) => closest[id].verdict === verdict).length,
  );
  return html`<p>By the same rules, <code>reproduce ${CLOSEST_READING}</code> with seed 1 reproduces ${yes} claims,
${partly} partly and ${no} not.</p>
${list("Its verdict is better on", (here, there) => there < here)}
${list("Its verdict is worse on", (here, there) => there > here)}
${list("It still misses, with the same verdict", (here, there) => there === here && here > 0)}`;
}

function headline(construction: Construction): Markup {
  const [{ train_share, single_best, oracle }] = construction.references;
  const [disagree, random] = (["disagree", "random"] as const).map((method) =>
    rowAt(construction, method, train_share, 10).mean_fitness.toFixed(4),
  );
  return html`<p>On unseen instances, ten heuristics chosen to disagree reach a mean fitness of <b>${disagree}</b>.
Ten drawn at random reach ${random}, the best single one ${single_best.toFixed(4)}, and the whole pool
${oracle.toFixed(4)}.</p>`;
}

function claimTable(
  claims: readonly ClaimRow[],
  place: number,
  closest?: Record<string, OtherResult>,
): Markup {
  if (claims.length === 0) return html``;
  const other = (result?: OtherResult): Markup =>
    result
      ? html`<small>Empty reading, 2 decimals: ${result.measured} (${String(result.verdict)})</small>`
      : html``;
  const row = ({ claim, section, rule, paper, measured, id }: ClaimRow): Markup =>
    html`<tr><th scope="row">${claim}<small>Section ${section}. ${rule}</small></th>
<td data-label="Paper">${paper}</td><td data-label="Measured">${measured}${other(closest?.[id])}</td></tr>`;
  return html`<h3 id="verdict-${place}" class="verdict-${place}">${capitalised(VERDICTS[place])}</h3>
<table class="claims"><thead><tr><th>Claim and rule</th><th>Paper</th><th>Measured</th></tr></thead>
<tbody>${claims.map(row)}</tbody></table>`;
}

function members({ construction }: Report): Markup {
  const rows = construction.ensembles
    .filter(({ metric, position }) => metric === "disagree" && position <= 10)
    .map((row) => [row.heuristic, String(row.position), row.ensemble_fitness.toFixed(5)]);
  return html`<div><p><b>The first members by disagree, built on all the instances</b></p>
${textTable([["Heuristic", "Size", "Fitness"], ...rows])}</div>`;
}

function table2Part(report: Report): Markup {
  const { methods, blocks } = table2Grid(report.table2);
  const bodies = blocks.map(({ size, train, lines }) => {
    const rows = lines.map(
      (
        { label, cells },
        i,
      ) => html`<tr><td>${i ? "" : size}</td><td>${i ? "" : train}</td><td class="name">${label}</td>
${cells.map(({ text, mark }) => html`<td>${text.replace("-", "−")}${mark ? html`<sup>${mark}</sup>` : []}</td>`)}</tr>`,
    );
    return html`<tbody>${rows}</tbody>`;
  });
  return html`<h3>Table 2</h3><p>${TABLE_2_CAPTION}</p>
<div class="scroll" tabindex="0"><table class="numbers blocks"><thead><tr><th>Size</th><th>Train</th><td></td>
${methods.map((method) => html`<th>${method}</th>`)}</tr></thead>${bodies}</table></div>`;
}

function again({ setting: { table }, reading, seed, tolerance, decimals, repeats }: Report): Markup {
  const others = {
    tolerance: tolerance || undefined,
    decimals,
    repeats: repeats === PAPER_REPEATS ? undefined : repeats,
  };
  const parts = typedForms({ suite: table.suite, reading, seed, ...others, out: "again", check: "." });
  return html`<section><h2>Run it again</h2>
<p>In the folder that holds this page:</p>
${commandLine(["npx ensemble-bpp reproduce", ...parts])}
<p>The command exits with status 3 and names the cells if any table differs from those in the folder.
Made by ensemble-bpp ${VERSION}. The SHA-256 of the matrix is <code>${table.sha256}</code>.</p></section>`;
}
