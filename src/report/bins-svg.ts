import { type CutPattern, type CutPlan, keyOf, totalsText } from "./cut-plan.js";
import { capitalised, counted, shortLabels } from "./format.js";
import { html, type Markup, validXml } from "./html.js";
import { FONT, textWidth } from "./render.js";

export const BAR = { width: 720, height: 32, baseline: 20, lineHeight: 14 };
const [MARGIN, HEADING, ROW_PITCH] = [100, 100, 36];
const LETTER_WIDTH = 7;
const NARROWEST_ITEM = 3;

/** A kerf is drawn at least this wide, so that it can be seen. */
const NARROWEST_KERF = 1.5;

/** In letters: the longest name that a heading has room for, and the shortest that is still worth showing. */
const [LONGEST_NAME, SHORTEST_LABEL] = [48, 8];

/** The picture draws no more than this, and says what it leaves out. The summary and the page leave out nothing. */
const MOST_PLANS = 20;
const MOST_ROWS = 100;

/** Tints that are light enough for black text. Equal items get the same one. */
const FILLS = ["#a6cee3", "#fdd49e", "#b2dfc8", "#e5c3dc", "#f3eca0", "#c3c6ec", "#f6b9a3"];

/** A standalone picture: a bar for each pattern, its items drawn to scale. */
export function binsSvg(plans: readonly CutPlan[]): string {
  const shapes: Markup[] = [];
  let top = 0;
  const shown = plans.slice(0, MOST_PLANS);
  const labelOf = shortLabels(
    shown.map(({ packing }) => packing.instance.name),
    LONGEST_NAME,
  );
  for (const plan of shown) {
    shapes.push(
      html`<g transform="translate(0 ${top})">${drawPlan(plan, labelOf(plan.packing.instance.name))}</g>`,
    );
    top += HEADING + Math.min(plan.patterns.length, MOST_ROWS) * ROW_PITCH + 12;
  }
  if (plans.length > MOST_PLANS) {
    shapes.push(text(16, top + 16, `Not drawn: ${counted(plans.length - MOST_PLANS, "more instance")}`));
    top += 32;
  }
  const width = BAR.width + 2 * MARGIN;
  const svg = html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}"
  font-family="${FONT}" font-size="12">
<rect width="100%" height="100%" fill="white"/>
${shapes}
</svg>
`;
  return validXml(svg.text);
}

function drawPlan(plan: CutPlan, name: string): Markup[] {
  const { packing, patterns, words, sizeText } = plan;
  const rows = Math.min(patterns.length, MOST_ROWS);
  const step = rows < patterns.length ? (patterns.length - 1) / (rows - 1) : 1;
  const drawn = Array.from({ length: rows }, (_, row) => patterns[Math.round(row * step)]);
  const drawBar = barDrawer({ ...plan, patterns: drawn });
  const beside = (y: number, left: string, right: string): Markup[] => [
    text(-8, y, left, "end"),
    text(BAR.width + 8, y, right),
  ];
  const bars = drawn.map((pattern, row) => {
    const numbers = beside(BAR.baseline, `${pattern.count} ×`, sizeText(pattern.offcut));
    return html`<g transform="translate(0 ${row * ROW_PITCH})">${numbers}${drawBar(pattern)}</g>`;
  });
  if (step > 1) bars.push(text(0, -8, `Drawn: ${rows} of ${patterns.length} patterns, evenly spread`));
  return [
    html`<g font-size="15" font-weight="bold">${text(16, 28, `${name}: ${plan.headline}`)}</g>`,
    text(16, 48, totalsText(plan)),
    text(16, 64, `${capitalised(plan.proof)}. Packed by ${packing.heuristic}.`),
    html`<g transform="translate(${MARGIN} ${HEADING})">${beside(-8, `${words.bin}s`, words.offcut)}${bars}</g>`,
  ];
}

/** Returns a function that draws any of the plan's patterns as a bar, with its corner at the origin. */
export function barDrawer({
  packing,
  patterns,
  words,
  sizeText,
}: CutPlan): (pattern: CutPattern) => Markup[] {
  const scale = BAR.width / packing.capacity;
  const kerf = (packing.kerf ?? 0) * scale;
  const fills = new Map<string, string>();
  const fit = fitter(patterns);
  return ({ parts, offcut }) => {
    const shapes: Markup[] = [];
    const cuts: string[] = [];
    let [left, small] = [0, 0];
    for (const { name, size, count } of parts) {
      const [width, key] = [size * scale, keyOf({ name, size })];
      if (width < NARROWEST_ITEM) {
        small += count;
        continue;
      }
      const fill = fills.get(key) ?? FILLS[fills.size % FILLS.length];
      fills.set(key, fill);
      const lines = name ? [fit(name, width), sizeText(size)] : [sizeText(size)];
      for (let copy = 0; copy < count; copy++, left += width + kerf) {
        shapes.push(box(left, width, fill, lines, name && `${name} (${sizeText(size)})`));
        const middle = left + width + kerf / 2;
        if (kerf > 0 && middle < BAR.width) cuts.push(`M${middle.toFixed(1)} 0v${BAR.height}`);
      }
    }
    const rest = BAR.width - offcut * scale - left;
    if (small > 0) shapes.push(box(left, rest, "#d4d4d4", [counted(small, `small ${words.item}`)]));
    const cutWidth = Math.max(kerf, NARROWEST_KERF).toFixed(1);
    if (cuts.length > 0)
      shapes.push(html`<path d="${cuts.join("")}" stroke="black" stroke-width="${cutWidth}"/>`);
    return [...shapes, html`<rect width="${BAR.width}" height="${BAR.height}" fill="none" stroke="#555"/>`];
  };
}

/** Shortens a name to a width in pixels, so that different names still look different. */
function fitter(patterns: readonly CutPattern[]): (name: string, width: number) => string {
  const names = patterns.flatMap(({ parts }) => parts.flatMap(({ name }) => name ?? []));
  const byLetters = new Map<number, (name: string) => string>();
  return (name, width) => {
    const letters = Math.floor((width - 4) / LETTER_WIDTH);
    if (name.length <= letters || letters < SHORTEST_LABEL) return name;
    const labelOf = byLetters.get(letters) ?? shortLabels(names, letters);
    byLetters.set(letters, labelOf);
    return labelOf(name);
  };
}

/** A box with as many of the lines as fit in it. Its title is a tooltip. */
function box(left: number, width: number, fill: string, lines: readonly string[], title = lines[0]): Markup {
  const labels = lines
    .filter((line) => textWidth({ fontSize: 12 }, line) + 4 <= width)
    .map((line, index, { length }) => {
      const y = BAR.baseline + (index - (length - 1) / 2) * BAR.lineHeight;
      return text(left + width / 2, y, line, "middle");
    });
  const place = html`x="${left.toFixed(1)}" width="${Math.max(width, 0).toFixed(1)}" height="${BAR.height}"`;
  return html`<g><title>${title}</title><rect ${place} fill="${fill}" stroke="#555" stroke-width="0.5"/>${labels}</g>`;
}

function text(x: number, y: number, content: string, anchor = "start"): Markup {
  return html`<text x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}">${content}</text>`;
}
