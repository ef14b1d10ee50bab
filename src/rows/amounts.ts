// Numbers with their units, as people write them: 1150 mm, 35 1/2", 8' 6", 1m30s or 68.4 ± 7.1. All arithmetic is on
// decimal text, so it is exact.
import { isNumber, numberReader, roughNumber } from "./numbers.js";

export interface Unit {
  readonly name: string;
  readonly dimension: string;
  /** How many of its dimension's least unit it makes. */
  readonly factor: bigint;
}

/** A number as plain decimal text, such as `1200.5`, with the unit and the line that it was written with. */
export interface Amount {
  readonly text: string;
  readonly unit?: Unit;
  readonly line?: number;
  /** Left out for a plain decimal. */
  readonly notation?: "fractions" | "feet";
}

/** Each unit's spellings, with its name first, and its factor. */
const DIMENSIONS: Record<string, Record<string, number>> = {
  length: {
    "mm мм millimetre millimeter": 10,
    "cm см centimetre centimeter": 100,
    "m м metre meter": 10_000,
    "in \" ″ ” '' inch inches": 254,
    "ft ' ′ ’ foot feet": 3048,
    "yd yard": 9144,
  },
  mass: {
    "g gram": 1e9,
    "kg kilo kilogram": 1e12,
    "t tonne": 1e15,
    oz: 28_349_523_125,
    "lb pound": 453_592_370_000,
  },
  time: {
    "ns nanosecond": 1,
    "µs μs us microsecond": 1e3,
    "ms msec millisecond": 1e6,
    "s sec second": 1e9,
    "min minute": 60e9,
    "h hr hour": 3600e9,
    day: 86_400e9,
  },
  share: { "%": 1 },
  volume: { ml: 1, "l litre liter": 1000 },
  data: {
    "B byte": 1,
    kB: 1e3,
    MB: 1e6,
    GB: 1e9,
    TB: 1e12,
    KiB: 2 ** 10,
    MiB: 2 ** 20,
    GiB: 2 ** 30,
    TiB: 2 ** 40,
  },
};

const UNITS = new Map<string, Unit>();
for (const [dimension, units] of Object.entries(DIMENSIONS)) {
  for (const [spellings, factor] of Object.entries(units)) {
    const unit = { name: spellings.split(" ")[0], dimension, factor: BigInt(factor) };
    for (const spelling of spellings.toLowerCase().split(" ")) UNITS.set(spelling, unit);
  }
}

export const [INCH, FOOT, SECOND, MINUTE, HOUR, MEGABYTE] = ["in", "ft", "s", "min", "h", "mb"].map(
  (name) => UNITS.get(name) as Unit,
);

/** `3:45` is 225 of these. Only the rest of a list can show whether they are seconds or minutes. */
export const SIXTIETH: Unit = { ...SECOND };

const CLOCK = /^(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d))?(\.\d+)?$/;

/** A quotient that does not end is cut here, far below the finest decimal that an instance can hold. */
const QUOTIENT_DECIMALS = 30;

/** No amount is longer than this, and the patterns below would be slow on a cell of any length. */
const LONGEST_AMOUNT = 100;

/** A fraction with any whole part, or a number; then any unit. */
const TERM =
  /(?:(?:(\d+)[ -]+)?(\d+) ?[/⁄] ?(0*[1-9]\d*)|([-+−]?[.,]?\d(?:[\d.,]|[\s'’]\d{3}\b(?![/⁄]))*(?:[eE][-+]?\d+)?))\s*([^\s\d-]*)[\s-]*/gy;

export function unitNamed(spelling: string): Unit | undefined {
  const name = spelling.toLowerCase().replace(/\.$|\/(op|iter\w*)$/, "");
  return UNITS.get(name) ?? UNITS.get(name.replace(/(?<=..)s$/, ""));
}

/**
 * Reads a number, a fraction, a duration such as `3:45`, or a sum such as `8' 6 1/2"`, which comes out in its last unit. `toNumber` turns
 * digits into decimal text, since only the caller knows the decimal mark.
 */
export function parseAmount(
  written: string,
  toNumber: (digits: string) => string | undefined,
): Amount | undefined {
  const plain = toNumber(written);
  if (plain !== undefined) return { text: plain };
  if (written.length > LONGEST_AMOUNT) return undefined;
  const clock = CLOCK.exec(written);
  if (clock) {
    const [, days = 0, first, second, third, decimals = ""] = clock;
    const sixtieths = (BigInt(days) * 24n + BigInt(first)) * 60n + BigInt(second);
    if (!third) return { text: sixtieths + decimals, unit: SIXTIETH };
    return { text: sixtieths * 60n + BigInt(third) + decimals, unit: SECOND };
  }

  // A tilde marks a length that was rounded. Beside hours or seconds, "m" is minutes.
  const terms = written
    .replace(/^~\s*/, "")
    .replace(/[¼-¾⅐-⅞]/g, (mark) => ` ${mark.normalize("NFKD")}`)
    .replace(/(?<=h ?\d+ ?)m\b|(?<=\d ?)m(?= ?[\d.]+ ?s$)/, "min")
    .trim();
  let sum: Amount | undefined;
  let length = 0;
  for (const [all, whole = "0", above, below, digits, spelling] of terms.matchAll(TERM)) {
    const text = above
      ? quotient(BigInt(whole) * BigInt(below) + BigInt(above), BigInt(below))
      : toNumber(digits);
    const unit = spelling ? unitNamed(spelling) : sum?.unit === FOOT ? INCH : undefined;
    if (text === undefined || (spelling && !unit)) return undefined;
    if (sum && !(unit && sum.unit?.dimension === unit.dimension && sum.unit.factor > unit.factor))
      return undefined;
    const notation = sum?.notation ?? (unit === FOOT ? "feet" : above ? "fractions" : undefined);
    sum = { text: sum && unit ? add(converted(sum, unit), text) : text, unit, notation };
    length += all.length;
  }
  return length === terms.length ? sum : undefined;
}

/** A cell's amount under whichever decimal mark reads it. That is near enough to judge a column by. */
export function roughAmount(written: string): Amount | undefined {
  return parseAmount(written, roughNumber);
}

/** The number in a cell, without its unit or its decorations. It is NaN if there is none. */
export function roughValue(cell: string): number {
  return Number(roughAmount(undecorated(cell))?.text);
}

export function isAmount(written: string): boolean {
  return isNumber(written) || roughAmount(written) !== undefined;
}

const NUMBER = String.raw`[-+−]?[.,]?\d[\d.,'’]*(?:[eE][-+]?\d+)?`;
const SPREAD = String.raw`(?:(?:±|\+/?-|\+) ?${NUMBER} ?([a-zµμ%/]{1,7})??|\( ?(?:±|\+/?-)? ?${NUMBER} ?[a-zµμ%]{0,3} ?\))`;
/** How a value compares with a baseline: in per cent, or by the sign from a test of significance. */
const CHANGE = String.raw`\((?:[↑↓]? ?${NUMBER} ?%|[-+−≈=~])\)`;
const DECORATED = new RegExp(
  String.raw`^[*_~≈<]* ?([-+−]?[.,]?\d.*?)(?<!\d[eE])[*_]* ?(?:${SPREAD} ?[-+−≈=v]?)? ?(?:${CHANGE})?(?:[ *_†‡•◦↑↓✓\ufe0f]|\p{Extended_Pictographic})*$`,
  "u",
);

/** The amount in a cell such as `**0.56 ± 0.01**`, `68.4(7.1)` or `3×10^-4`, without its spread and its emphasis. */
export function undecorated(cell: string): string {
  if (cell.length > LONGEST_AMOUNT || isNumber(cell)) return cell;
  const text = cell
    .replace(/(?<=10)[⁻⁰¹²³⁴-⁹]+/g, (power) => `^${power.normalize("NFKC")}`)
    .replace(
      /( ?[×x*·] ?|(?<![\d.,]))10\^([-+−]?\d+)/g,
      (_, times, power) => `${times ? "" : 1}e${power.replace("−", "-")}`,
    );
  const [, amount = cell, unit = ""] = DECORATED.exec(text) ?? [];
  return /\d$/.test(amount) ? amount + unit : amount;
}

/** Whether a cell holds an amount, however it is decorated. This is what tells rows of data from headings. */
export function looksNumeric(cell: string): boolean {
  return !/^[a-z]/i.test(cell) && isAmount(undecorated(cell));
}

/** An amount from an option or a program, where the decimal mark is a point. A number counts as it prints. */
export function amountOf(given: number | string): Amount | undefined {
  return parseAmount(String(given).trim(), (digits) =>
    digits.includes(",") ? undefined : withPoint(digits, 0),
  );
}

const withPoint = numberReader({ file: "", rows: [] }, "point");

/** The amount's number in another unit of its dimension. One with no unit is in that unit already. */
export function converted({ text, unit }: Amount, to: Unit): string {
  if (!unit || unit === to) return text;
  const [above, below] = fractionOf(text);
  return quotient(above * unit.factor, below * to.factor);
}

function add(first: string, second: string): string {
  const [[a, b], [c, d]] = [fractionOf(first), fractionOf(second)];
  return quotient(a * d + c * b, b * d);
}

function fractionOf(text: string): [bigint, bigint] {
  const [whole, decimals = ""] = text.split(".");
  return [BigInt(whole + decimals), 10n ** BigInt(decimals.length)];
}

function quotient(above: bigint, below: bigint): string {
  if (above < 0n) return `-${quotient(-above, below)}`;
  const digits = String((above * 10n ** BigInt(QUOTIENT_DECIMALS)) / below).padStart(
    QUOTIENT_DECIMALS + 1,
    "0",
  );
  const point = digits.length - QUOTIENT_DECIMALS;
  return `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
}
