// Lines that each have a style of their own, and one legend for them all.

export type Point = readonly [x: number, y: number];

export interface Line {
  /** Lines with the same label and colour share an entry in the legend. */
  readonly label: string;
  readonly colour: string;
  readonly width: number;
  readonly dash?: readonly number[];
  /** Whether it is one of many in the background, and so needs less detail. */
  readonly isGrey?: boolean;
  readonly points: readonly Point[];
}

/** A line keeps about this many points, so that a file's size does not grow with the table. */
const [MOST_POINTS, MOST_GREY_POINTS] = [200, 50];

/** A Vega-Lite chart or layer. The first line is drawn on top, and comes first in the legend. */
export function lineLayer(
  lines: readonly Line[],
  axes: { x?: object; y?: object } = {},
  { interpolate = "linear", columns = 1 }: { interpolate?: "linear" | "step-after"; columns?: number } = {},
) {
  const idOf = ({ label, colour }: Line): string => colour + label;
  const ids = [...new Set(lines.map(idOf))];
  const styles = ids
    .map((id) => lines[lines.map(idOf).indexOf(id)])
    .map((line) => ({ ...line, dash: line.dash ?? [1, 0] }));
  const values = lines.flatMap((line, place) => {
    const { points, isGrey } = line;
    const [key, step] = [
      ids.indexOf(idOf(line)),
      Math.ceil(points.length / (isGrey ? MOST_GREY_POINTS : MOST_POINTS)),
    ];
    const kept = points.filter((_, at) => at % step === 0 || at >= points.length - 2);
    // A line from a point to itself is drawn as a dot.
    return (kept.length === 1 ? [...kept, ...kept] : kept).map(([x, y]) => ({ key, place, x, y }));
  });
  const legend = { direction: "horizontal", columns, symbolSize: 500, clipHeight: 13 };
  return {
    data: { values: values.sort((a, b) => b.place - a.place) },
    mark: { type: "line", interpolate, strokeCap: "round", strokeJoin: "round", order: false },
    encoding: {
      x: { ...axes.x, field: "x", type: "quantitative" },
      y: { ...axes.y, field: "y", type: "quantitative" },
      detail: { field: "place" },
      stroke: keyed(styles, "colour", "key", legend),
      strokeWidth: keyed(styles, "width", "key", legend),
      strokeDash: keyed(styles, "dash", "key", legend),
    },
  } as const;
}

/**
 * Styles each mark by the entry that its field numbers, and lists the entries' labels in a legend.
 * Entries go by number because labels hold users' names, which need not differ from ours.
 */
export function keyed<Entry extends { label: string }>(
  entries: readonly Entry[],
  style: keyof Entry,
  field = "key",
  legend: object = {},
) {
  const labels = JSON.stringify(entries.map(({ label }) => label)).replace(/[\u2028\u2029]/g, " ");
  return {
    field,
    type: "ordinal",
    scale: {
      type: "ordinal",
      domain: [...entries.keys()],
      range: entries.map((entry) => entry[style] as string),
    },
    legend: { labelExpr: `${labels}[datum.value]`, direction: "vertical", symbolLimit: 0, ...legend },
  } as const;
}
