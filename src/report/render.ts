import type { Config, TopLevelSpec } from "vega-lite";
import { ALL_METRICS, type MetricName } from "../ensembles/metrics.js";
import type { Table } from "../matrix/matrix.js";
import { capitalised, wrapped } from "./format.js";
import { validXml } from "./html.js";
import { evaluationNote } from "./table-origin.js";

export const GENERATED_LABEL = "Generated stand-in instances, not the paper's";

/** The Okabe–Ito colours, which readers with any common colour blindness tell apart. */
export const COLOURS = {
  disagree: "#0072b2",
  ochiai: "#cc79a7",
  fitness: "#e69f00",
  relative: "#56b4e9",
  rank: "#009e73",
  gain: "#d55e00",
  random: "#777777",
  elite: "#332288",
  exact: "#882255",
  oracle: "#000000",
} as const;

/** More colours that stay apart, from Paul Tol's schemes, for series that have none of their own. */
const SPARE_COLOURS = ["#999933", "#44aa99", "#aa4499", "#117733", "#cc6677", "#6699cc"] as const;

/** A method's colour. A metric beyond the paper takes a spare one, so that adding it needs no entry here. */
export function colourOf(method: string): string {
  const own: Readonly<Record<string, string | undefined>> = COLOURS;
  const place = ALL_METRICS.filter((metric) => !own[metric]).indexOf(method as MetricName);
  return own[method] ?? SPARE_COLOURS[Math.max(place, 0) % SPARE_COLOURS.length];
}

/** What every figure and page says of its table, if that is not of the paper's pool and instances. */
export function tableNotes(table: Table): string[] {
  const pool = evaluationNote(table);
  return [...(pool ? [capitalised(pool)] : []), ...(table.suite === "generated" ? [GENERATED_LABEL] : [])];
}

export const FONT = "Helvetica, Arial, sans-serif";

const THEME: Config = {
  font: FONT,
  background: "white",
  padding: 12,
  view: { stroke: null, continuousWidth: 440, continuousHeight: 280 },
  title: { anchor: "start", fontSize: 15, subtitleFontSize: 12, subtitleColor: "#555", offset: 14 },
  axis: { labelFontSize: 12, titleFontSize: 13, titleFontWeight: "normal", titlePadding: 8, labelLimit: 260 },
  axisQuantitative: { gridColor: "#e8e8e8", tickCount: 8 },
  legend: {
    title: null,
    orient: "bottom",
    labelFontSize: 12,
    labelLimit: 0,
    symbolStrokeWidth: 2.5,
    symbolOpacity: 1,
  },
  // Differences of 0.001 must show, so only bars start at zero.
  scale: { zero: false },
  mark: { color: COLOURS.disagree },
  // A description on every mark would triple the size of the files.
  aria: false,
};

/** Draws a Vega-Lite spec as a standalone SVG in the project's theme. The notes are small print under the title. */
export async function renderSvg(
  spec: TopLevelSpec,
  title: string,
  notes: readonly string[],
): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  Reflect.get(vega, "textMetrics").width = textWidth; // a hook that the typings leave out
  const titled = { ...spec, title: { text: title, subtitle: notes.flatMap(wrapped) } };
  const view = new vega.View(vega.parse(compile(titled, { config: THEME }).spec), { renderer: "none" });
  return `${validXml(roundCoordinates(await view.toSVG()))}\n`;
}

/**
 * About the width of a text in Helvetica. Without a canvas, Vega's own guess is half as much again.
 * Vega cuts a label to its `limit` but measures it whole, so a long name would otherwise get a huge margin.
 */
export function textWidth({ fontSize = 11, fontWeight = "normal", limit = 0 }, text: unknown): number {
  const ems = (character: string): number => {
    if (/[ijlftrI.,:;()' -]/.test(character)) return 0.32;
    if (/[mwMW%]|[^\0-\u2e7f]/u.test(character)) return 1;
    return /[A-Z]/.test(character) ? 0.74 : 0.58;
  };
  const width = [...String(text)].reduce((sum, character) => sum + ems(character), 0) * fontSize;
  return Math.min(fontWeight === "bold" ? 1.1 * width : width, limit > 0 ? limit : Infinity);
}

/** Cuts coordinates to a hundredth of a pixel. */
function roundCoordinates(svg: string): string {
  const shorten = (attribute: string): string => attribute.replace(/(\.\d\d)\d+(?![\de])/g, "$1");
  return svg.replace(/<[^>]*>/g, (tag) => tag.replace(/ (?:d|transform|[xy]2?)="[^"]*"/g, shorten));
}
