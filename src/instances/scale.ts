// From the numbers as they were written to an instance: one unit, every check, then whole numbers.
import { Unsettled } from "../core/doubts.js";
import { InputError, type Place } from "../core/errors.js";
import { checkLimit, LIMITS } from "../core/limits.js";
import type { Warn } from "../core/progress.js";
import {
  type Amount,
  converted,
  FOOT,
  HOUR,
  INCH,
  MINUTE,
  SECOND,
  SIXTIETH,
  type Unit,
  unitNamed,
} from "../rows/amounts.js";
import type { Group, Instance } from "./instance.js";

export interface ParsedItem extends Amount {
  readonly quantity?: string;
  readonly id?: string;
}

/** An instance as its file has it, before it is checked and scaled. */
export interface ParsedInstance {
  readonly name?: string;
  readonly group?: Group;
  readonly capacity: Amount;
  readonly kerf?: Amount;
  /** The unit that the sizes' heading gives. */
  readonly unit?: Unit;
  /** The units of all the sizes in its list, if it is only a part of one. */
  readonly units?: readonly Unit[];
  readonly items: readonly ParsedItem[];
}

/** A sound instance whose copies are not yet made, so that too many can be refused before they fill the memory. */
export interface CheckedInstance {
  readonly items: number;
  expand(): Instance;
}

/** Where an instance came from, for its messages. */
export interface Origin {
  placeOf(line?: number): Place | undefined;
  readonly warn: Warn;
}

/** A message shows no more digits of a number than this. */
const LONGEST_SHOWN = 60;

/** Stock is often sold by a larger unit than its pieces are measured in. */
const SMALLER_UNITS: Record<string, string[]> = {
  m: ["mm", "cm"],
  cm: ["mm"],
  ft: ["in"],
  t: ["kg"],
  kg: ["g"],
  h: ["min", "s"],
  min: ["s"],
};

/**
 * Checks an instance and scales its numbers to whole ones. The scaling moves the point in their text, so it is
 * exact: in floats, 44.7 + 25.1 + 30.2 is more than 100.
 */
export function checkInstance(parsed: ParsedInstance, name: string, origin: Origin): CheckedInstance {
  const {
    capacity,
    kerf = { text: "0" },
    items,
    unit,
    group,
  } = inOneUnit(withClocksRead(parsed, origin), origin);
  const fault = (cause: string, { line }: Amount): InputError => new InputError(cause, origin.placeOf(line));
  const shown = ({ text }: Amount): string =>
    unit ? `${Number(text)} ${unit.name}` : text.slice(0, LONGEST_SHOWN);
  if (!isPositive(capacity.text))
    throw fault(`the capacity must be positive, not ${capacity.text}`, capacity);
  if (Number(kerf.text) < 0) throw fault(`the kerf must be 0 or more, not ${kerf.text}`, kerf);
  checkLimit("units of capacity", Number(capacity.text) + Number(kerf.text), origin.placeOf(capacity.line));

  const finest = [capacity, kerf, items.reduce(finer, kerf)].reduce(finer);
  const decimals = decimalsHeld(decimalsOf(finest.text), capacity, kerf);
  const rounded = decimals < decimalsOf(finest.text);
  const [room, gap] = [scale(capacity.text, decimals, "down"), scale(kerf.text, decimals, "up")];
  if (room === 0) throw fault(`the kerf ${shown(kerf)} dwarfs the capacity ${shown(capacity)}`, kerf);

  let count = 0;
  const quantities = new Uint32Array(items.length);
  const sizes = items.map((item, index) => {
    const { text, quantity = "1" } = item;
    if (!isPositive(text)) throw fault(`a size must be positive, not ${text}`, item);
    const size = scale(text, decimals, "up");
    if (size > room && (!rounded || Number(text) > Number(capacity.text))) {
      throw fault(`size ${shown(item)} exceeds capacity ${shown(capacity)}`, item);
    }
    if (!isWhole(quantity))
      throw fault(`a quantity must be a whole number, 0 or more, not ${quantity}`, item);
    count += Number(quantity);
    if (count > LIMITS["items in an instance"])
      checkLimit("items in an instance", count, origin.placeOf(item.line));
    quantities[index] = Number(quantity);
    // A bin of n items has n − 1 cuts between them, so each item and the bin itself grow by one kerf.
    return Math.min(size, room) + gap;
  });
  if (count === 0) throw fault("there are no items", capacity);
  if (rounded) {
    const held = `only ${decimals} can be held, so sizes are rounded up and the capacity down`;
    origin.warn(fault(`${Number(finest.text)} has too many decimals; ${held}`, finest).message);
  }

  const ids = items.some(({ id }) => id) ? items.map(({ id }) => id) : undefined;
  const written = [...items, ...((kerf.unit ?? unit) === unit ? [kerf] : [])].map(({ notation }) => notation);
  const notation = (["feet", "fractions"] as const).find((each) => written.includes(each));
  const facts = {
    ...(notation && { notation }),
    ...(decimals > 0 && { decimals }),
    ...(gap > 0 && { kerf: gap }),
    ...(rounded && { rounded }),
    ...(unit && { unit: unit.name }),
    ...(group && { group }),
  };
  const expand = (): Instance => ({
    name,
    capacity: room + gap,
    ...copies(sizes, ids, quantities),
    ...facts,
  });
  return { items: count, expand };
}

/** A scaled number back in the unit of the instance's file, with no float noise. */
export function unscale(whole: number | bigint, { decimals = 0 }: Instance): number {
  if (decimals === 0) return Number(whole);
  // Both sides of this division are exact, so it gives the float nearest to the decimal.
  const isExact = typeof whole === "number" && decimals <= 15;
  return isExact ? whole / 10 ** decimals : Number(`${whole}e-${decimals}`);
}

export function isWhole(text: string): boolean {
  return /^\d+(\.0*)?$/.test(text);
}

/** The units that the sizes were written with. Feet count in inches. */
export function unitsOf(items: readonly ParsedItem[]): Unit[] {
  const units = new Set<Unit>();
  for (const { unit } of items) if (unit) units.add(unit === FOOT ? INCH : unit);
  return [...units];
}

/** Settles whether `3:45` is minutes and seconds or hours and minutes, wherever that could change the packing. */
function withClocksRead(parsed: ParsedInstance, { placeOf }: Origin): ParsedInstance {
  const { capacity, kerf, items, unit: heading } = parsed;
  const written = parsed.units ?? unitsOf(items);
  const given = [capacity.unit, kerf?.unit];
  if (![...written, ...given].includes(SIXTIETH)) return parsed;

  const isOther = (unit?: Unit): boolean => unit !== undefined && unit !== SIXTIETH;
  if (!written.includes(SIXTIETH)) {
    throw new InputError(
      "a time such as 1:30 could be in hours or minutes; give its unit, as in 90min",
      placeOf(capacity.line),
    );
  }
  const seconds =
    capacity.unit?.dimension === "time" ? Number(converted(capacity, SECOND)) : Number(capacity.text);
  const fitsAsHours = items.every(({ text, unit }) => unit !== SIXTIETH || Number(text) * 60 <= seconds);
  const isShown = heading || written.includes(SECOND) || (isOther(capacity.unit) && !fitsAsHours);
  if (!isShown && [...written, ...given].some(isOther)) {
    const cause = "a size such as 1:30 could be in hours or minutes";
    const cure = "write every time in that way, as in --capacity 8:00 for 8 hours or 80:00 for 80 minutes";
    throw new InputError(`${cause}; ${cure}`, placeOf(items.find(({ unit }) => unit === SIXTIETH)?.line));
  }

  const meant = heading === HOUR ? MINUTE : SECOND;
  const read = <Written extends Amount>(amount: Written): Written =>
    amount.unit === SIXTIETH ? { ...amount, unit: meant } : amount;
  return {
    ...parsed,
    // In hours, a time such as 0:20 has no exact decimals.
    unit:
      heading && items.every(({ unit }) => unit) && capacity.unit && (!kerf || kerf.unit) ? meant : heading,
    units: [...new Set(written.map((unit) => (unit === SIXTIETH ? meant : unit)))],
    items: items.map(read),
    capacity: read(capacity),
    kerf: kerf && read(kerf),
  };
}

/** Brings every amount into the list's own unit. A number that has no unit is taken to be in it. */
function inOneUnit(parsed: ParsedInstance, { placeOf, warn }: Origin): ParsedInstance {
  const { capacity, kerf, items } = parsed;
  const fault = (cause: string, line?: number): InputError => new InputError(cause, placeOf(line));
  const written = parsed.units ?? unitsOf(items);
  const [least] = [...written].sort((a, b) => Number(a.factor - b.factor));
  const unit = parsed.unit ?? least ?? capacity.unit;
  if (!unit) {
    if (!kerf?.unit) return parsed;
    throw fault(`the kerf is in ${kerf.unit.name}, but the sizes have no unit; give --capacity in theirs`);
  }

  if (!parsed.unit && !least) askIfSmallerUnit(parsed, unit, placeOf);
  const bare = parsed.unit ? undefined : items.find((item) => !item.unit);
  if (!parsed.unit && written.length > 1) {
    const mixed = `the sizes are in ${Array.from(written, ({ name }) => name).join(" and ")}`;
    if (bare) throw fault(`${mixed}, so ${bare.text} needs a unit`, bare.line);
    for (const [option, amount] of Object.entries({ capacity, kerf })) {
      if (!amount || amount.unit || Number(amount.text) === 0) continue;
      throw fault(`${mixed}, so the ${option} needs a unit, as in --${option} ${amount.text}${unit.name}`);
    }
  }
  if (bare && least !== INCH) {
    warn(
      fault(`sizes with no unit, such as ${bare.text}, are taken to be in ${unit.name}`, bare.line).message,
    );
  }

  const convert = <Written extends Amount>(amount: Written): Written => {
    if (!amount.unit || amount.unit === unit) return amount;
    if (amount.unit.dimension === unit.dimension) return { ...amount, text: converted(amount, unit) };
    const cause = `${amount.text} ${amount.unit.name} is a ${amount.unit.dimension}`;
    throw fault(`${cause}, but the sizes are in ${unit.name}`, amount.line);
  };
  return {
    ...parsed,
    unit,
    items: items.map(convert),
    capacity: convert(capacity),
    kerf: kerf && convert(kerf),
  };
}

/** Sizes with no unit are taken to be in that of the capacity. If one is then too large, they may be in a smaller. */
function askIfSmallerUnit({ capacity, items }: ParsedInstance, unit: Unit, placeOf: Origin["placeOf"]): void {
  const item = items.find(({ text }) => Number(text) > Number(capacity.text));
  if (!item || !SMALLER_UNITS[unit.name]) return;
  const choices = SMALLER_UNITS[unit.name].map((name) => ({
    text: `they are in ${name}`,
    options: { capacity: `${converted(capacity, unitNamed(name) as Unit)}${name}` },
  }));
  const text = `the sizes have no unit, and ${item.text} ${unit.name} exceeds capacity ${capacity.text} ${unit.name}`;
  throw new Unsettled({ about: item.text, text, line: item.line, choices }, `${placeOf(item.line)?.file}`);
}

/** As many of the wanted decimals as keep the capacity within its limit. */
function decimalsHeld(wanted: number, capacity: Amount, kerf: Amount): number {
  const units = (decimals: number): number =>
    scale(capacity.text, decimals, "down") + scale(kerf.text, decimals, "up");
  let decimals = 0;
  while (decimals < wanted && units(decimals + 1) <= LIMITS["units of capacity"]) decimals++;
  return decimals;
}

function copies(
  sizes: number[],
  ids: readonly (string | undefined)[] | undefined,
  quantities: Uint32Array,
): Pick<Instance, "sizes" | "ids"> {
  const all = { sizes: [] as number[], ids: [] as string[] };
  for (const [index, quantity] of quantities.entries()) {
    for (let copy = 0; copy < quantity; copy++) {
      all.sizes.push(sizes[index]);
      if (ids) all.ids.push(ids[index] || String(all.sizes.length));
    }
  }
  return ids ? all : { sizes: all.sizes };
}

function isPositive(text: string): boolean {
  return text[0] !== "-" && /[1-9]/.test(text);
}

function finer(a: Amount, b: Amount): Amount {
  return decimalsOf(b.text) > decimalsOf(a.text) ? b : a;
}

/** Trailing zeros do not count, so that 100.0 and 100 give the same instance. */
function decimalsOf(text: string): number {
  const point = text.indexOf(".");
  if (point < 0) return 0;
  let last = text.length - 1;
  while (text[last] === "0") last--;
  return last - point;
}

function scale(text: string, decimals: number, rounding: "up" | "down"): number {
  if (decimalsOf(text) <= decimals) return Number(decimals === 0 ? text : `${text}e${decimals}`);
  const kept = text.slice(0, text.indexOf(".") + 1 + decimals);
  return Number(`${kept}e${decimals}`) + (rounding === "up" ? 1 : 0);
}
