import type { Table2Row } from "../experiments/paper.js";
import type { SuiteName } from "../io/manifest.js";
import { percent } from "./format.js";
import { GENERATED_LABEL } from "./render.js";

const LINES: Record<string, (row: Table2Row) => string | undefined> = {
  measured: (row) => row.measured.toFixed(4),
  "std. error": (row) => row.standard_error.toFixed(4),
  paper: (row) => row.paper?.toFixed(4),
  difference: (row) =>
    row.difference
      ?.toFixed(4)
      .replace(/^(?=\d)/, "+")
      .replace(/^[+-](?=0\.0000)/, ""),
};

export const TABLE_2_CAPTION =
  "Mean fitness on the test instances. A star marks a method that is significantly better than random " +
  "(rank-sum test at 5%). The method gain is beyond the paper.";

/** Table 2 as it is printed: a block of lines for each size and share, and a column for each method. */
export function table2Grid(rows: readonly Table2Row[]) {
  const methods = [...new Set(rows.map(({ metric }) => metric))];
  const blocks = rows
    .filter(({ metric }) => metric === methods[0])
    .map(({ size, train_share }) => {
      const block = rows.filter((row) => row.size === size && row.train_share === train_share);
      const lines = Object.entries(LINES).map(([label, text]) => ({
        label,
        cells: block.map((row) => ({ text: text(row) ?? "", mark: label === "measured" ? row.mark : "" })),
      }));
      return { size, train: percent(train_share), lines: lines.filter(({ cells }) => cells[0].text) };
    });
  return { methods, blocks };
}

export function table2Latex(rows: readonly Table2Row[], suite: SuiteName): string {
  const { methods, blocks } = table2Grid(rows);
  const line = (cells: readonly (string | number)[]): string => `    ${cells.join(" & ")} \\\\`;
  const number = ({ text, mark }: { text: string; mark: string }): string =>
    text && `$${text}$${mark && `\\rlap{$^{${mark}}$}`}`;
  const body = blocks.flatMap(({ size, train, lines }) => [
    "    \\midrule",
    ...lines.map(({ label, cells }, i) =>
      line([...(i ? ["", ""] : [size, train]), label, ...cells.map(number)]),
    ),
  ]);
  const table = [
    "\\begin{table}",
    "  \\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}",
    `  \\caption{${TABLE_2_CAPTION}${suite === "generated" ? ` ${GENERATED_LABEL}.` : ""}}`,
    `  \\begin{tabular}{rrl${"r".repeat(methods.length)}}`,
    "    \\toprule",
    line(["Size", "Train", "", ...methods]),
    ...body,
    "    \\bottomrule",
    "  \\end{tabular}",
    "\\end{table}",
  ];
  return `% Needs \\usepackage{booktabs}.\n${table.join("\n").replaceAll("%", "\\%")}\n`;
}
