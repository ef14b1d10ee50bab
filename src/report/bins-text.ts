import { type CutPlan, grandTotal, type Part, provedOptimal } from "./cut-plan.js";
import { counted, shortLabels, wrappedList } from "./format.js";

/** A longer name would not fit on a line beside its numbers. */
const LONGEST_NAME = 44;

/** Lines for people. The totals come below the patterns, so that they stay on the screen however many there are. */
export function binsText(plans: readonly CutPlan[], isInDoubt: boolean): string[] {
  const labelOf = shortLabels(
    plans.map(({ packing }) => packing.instance.name),
    LONGEST_NAME,
  );
  const lines = plans.flatMap((plan) => {
    const { packing, headline, totals, proof, words } = plan;
    const name = labelOf(packing.instance.name);
    const facts = [
      ...totals,
      ["heuristic", `${packing.heuristic} (fitness ${packing.fitness.toFixed(6)})`],
      [counted(packing.bins.length, words.bin), proof],
    ];
    return [
      "",
      ...patternTable(plan, name),
      "",
      `${name}: ${headline}`,
      ...facts.flatMap(([label, fact]) => wrappedList(`  ${label.padEnd(10)}`, fact.split(", "))),
    ];
  });
  if (plans.length > 1) {
    const proved = plans.filter(({ packing }) => packing.optimal).length;
    lines.push("", `${grandTotal(plans)}; ${proved} ${provedOptimal(isInDoubt)}`);
  }
  return lines.slice(1);
}

function patternTable({ packing, patterns, words, unit, sizeText }: CutPlan, title: string): string[] {
  const labelOf = shortLabels(
    packing.instance.ids?.filter(({ length }) => length > LONGEST_NAME) ?? [],
    LONGEST_NAME,
  );
  const phrase = ({ name, size, count }: Part): string => {
    const item = name === undefined ? sizeText(size) : `${labelOf(name)} (${sizeText(size)})`;
    return count === 1 ? item : `${count} × ${item}`;
  };
  const rows = [
    {
      cells: [`${words.bin}s`, words.offcut],
      phrases: [`${words.item}s of ${title}${unit ? ` (${unit})` : ""}`],
    },
    ...patterns.map(({ count, offcut, parts }) => ({
      cells: [`${count}`, sizeText(offcut)],
      phrases: parts.map(phrase),
    })),
  ];
  const widths = [0, 1].map((at) => rows.reduce((most, row) => Math.max(most, row.cells[at].length), 0));
  return rows.flatMap(({ cells, phrases }) =>
    wrappedList(`${cells.map((cell, at) => cell.padStart(widths[at] + 2)).join("")} `, phrases),
  );
}
