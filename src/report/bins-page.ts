import { InputError } from "../core/errors.js";
import type { Question } from "../core/questions.js";
import { unscale } from "../instances/scale.js";
import type { InstancePacking } from "../packing/pack-items.js";
import { BAR, barDrawer } from "./bins-svg.js";
import { type CutPlan, cutPlan, grandTotal, keyOf, type Part, totalsText } from "./cut-plan.js";
import { capitalised, counted } from "./format.js";
import { html, Markup, page, questionsNotice } from "./html.js";

const STYLE = new Markup(`
html, thead, header p, small, a { color: black; }
h2, th, td { overflow-wrap: anywhere; }
thead tr + tr { white-space: nowrap; }
h2 { margin-bottom: 0.5rem; }
section p { margin: 0.3rem 0; max-width: none; }
table { width: 100%; margin-top: 1.2rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.5rem; }
tbody tr { border-bottom: 1px solid #999; }
.number { width: 1%; text-align: right; white-space: nowrap; }
.patterns td { padding-block: 0.5rem; }
.patterns .count { font-size: 1.3rem; font-weight: bold; }
.patterns ul { display: flex; flex-wrap: wrap; column-gap: 1.8rem; margin: 0.2rem 0 0; padding: 0; }
.patterns li { display: flex; gap: 0.4rem; }
.patterns li > :not(bdi) { white-space: nowrap; }
.patterns svg { display: block; width: 100%; overflow: visible; background: #ddd; font: 12px Helvetica, Arial, sans-serif; }
.total { font-weight: bold; break-before: avoid; }
.patterns td:first-child { text-align: left; }
input { margin: 0 0.4rem 0 0; vertical-align: middle; }
@media screen and (max-width: 44rem) { th, td { padding-inline: 0.2rem; font-size: 0.8rem; } }
@page { @bottom-right { content: counter(page) " / " counter(pages); font: 9pt sans-serif; } }
@media print {
  body { line-height: 1.3; }
  h2 { margin-top: 1.5rem; }
  table { margin-top: 0.6rem; }
  section > p { break-after: avoid; }
  .notice { border: 2px solid; background: none; }
  .patterns svg { print-color-adjust: exact; }
  .patterns g rect { fill: white; stroke: black; }
}`);

/**
 * The page that `pack --html` writes: one file, with every pattern and a checklist of parts.
 *
 * @param packings From `packInstances`.
 * @param questions What the input left open. They are shown at the top.
 * @example writeFileSync("plan.html", cutPlanHtml(await packInstances(instances)));
 */
export function cutPlanHtml(
  packings: readonly InstancePacking[],
  questions: readonly Question[] = [],
): string {
  if (packings.length === 0) throw new InputError("a cut plan needs at least one packing");
  const plans = packings.map((packing) => cutPlan(packing, questions.length > 0));
  const title = capitalised(plans[0].words.plan);
  return page({
    title: `${title}: ${packings[0].instance.name}${plans.length > 1 ? ` and ${plans.length - 1} more` : ""}`,
    header: html`<style>${STYLE}</style><h1>${title}</h1>${questionsNotice(questions)}`,
    main: html`${plans.length > 1 ? overview(plans) : ""}${plans.map(section)}`,
  });
}

/** How many bars of each material are needed. */
function overview(plans: readonly CutPlan[]): Markup {
  const lines = plans.map(
    ({ packing, headline }, at) =>
      html`<li><a href="#plan-${at + 1}"><bdi>${packing.instance.name}</bdi></a>: ${headline}</li>`,
  );
  return html`<ul>${lines}</ul><p><b>${grandTotal(plans)}</b></p>`;
}

function section(plan: CutPlan, at: number): Markup {
  const { packing, headline, proof } = plan;
  return html`<section id="plan-${at + 1}">
<h2>${packing.instance.name}</h2>
<p><b>${headline}</b>: ${proof}.</p>
<p>${totalsText(plan)}</p>
${patternTable(plan)}
${checklist(plan)}
</section>`;
}

/** A table's head is printed again on each page, so it names the material. */
function head({ packing, unit }: CutPlan, what: string, ...columns: Markup[]): Markup {
  const { name } = packing.instance;
  return html`<thead><tr><th colspan="${columns.length}">${what} for <bdi>${name}</bdi>${unit ? ` (${unit})` : ""}</th></tr>
<tr>${columns}</tr></thead>`;
}

function patternTable(plan: CutPlan): Markup {
  const { patterns, words, sizeText } = plan;
  const drawBar = barDrawer(plan);
  const piece = ({ count, size, name = "" }: Part): Markup =>
    html`<li><span>${count} ×</span> <b>${sizeText(size)}</b> <bdi>${name}</bdi></li>`;
  const rows = patterns.map(
    (pattern, at) => html`<tr><td class="number">${tickBox(at + 1)}</td>
<td class="number count">${pattern.count} ×</td>
<td><svg viewBox="0 0 ${BAR.width} ${BAR.height}" aria-hidden="true">${drawBar(pattern)}</svg>
<ul>${pattern.parts.map(piece)}</ul></td>
<td class="number">${sizeText(pattern.offcut)}</td></tr>`,
  );
  const columns = [
    numberHeading("No."),
    numberHeading(`${words.bin}s`),
    heading(`${words.item}s of each ${words.bin}`),
    numberHeading(words.offcut),
  ];
  return html`<table class="patterns">${head(plan, counted(patterns.length, "pattern"), ...columns)}<tbody>${rows}</tbody></table>`;
}

/** The parts in the order of the user's list. Their quantities are counted from the patterns. */
function checklist(plan: CutPlan): Markup {
  const { packing, patterns, words, sizeText } = plan;
  const { sizes, ids, kerf = 0 } = packing.instance;
  const parts = new Map<string, Part & { places: number[] }>();
  const entry = ({ name, size }: Omit<Part, "count">): Part & { places: number[] } => {
    const part = parts.get(keyOf({ name, size })) ?? { name, size, count: 0, places: [] };
    parts.set(keyOf(part), part);
    return part;
  };
  for (const [at, size] of sizes.entries())
    entry({ name: ids?.[at], size: unscale(size - kerf, packing.instance) });
  for (const [at, pattern] of patterns.entries()) {
    for (const part of pattern.parts) {
      entry(part).count += pattern.count * part.count;
      entry(part).places.push(at + 1);
    }
  }
  const total = [...parts.values()].reduce((sum, { count }) => sum + count, 0);
  const rows = Array.from(
    parts.values(),
    ({ name = "", size, count, places }) => html`<tr><td>${tickBox(name)}</td>
<td class="number">${sizeText(size)}</td><td class="number">${count}</td><td>${places.join(", ")}</td></tr>`,
  );
  const columns = [
    heading("part"),
    numberHeading(words.size),
    numberHeading("quantity"),
    heading("in patterns"),
  ];
  return html`<table class="parts">${head(plan, "Checklist", ...columns)}<tbody>${rows}
<tr class="total"><td colspan="2">In all</td><td class="number">${total}</td><td></td></tr></tbody></table>`;
}

function heading(text: string): Markup {
  return html`<th>${capitalised(text)}</th>`;
}

function numberHeading(text: string): Markup {
  return html`<th class="number">${capitalised(text)}</th>`;
}

function tickBox(label: string | number): Markup {
  return html`<label><input type="checkbox"><bdi>${label}</bdi></label>`;
}
