// `{"capacity": 10, "items": [...]}`, a list or a map of those, or the items alone.
import { Unsettled } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { type Amount, amountOf, unitNamed } from "../../rows/amounts.js";
import { type Container, parseJson, sheetOfJson, type Value } from "../../rows/json.js";
import { indexOfName, quoted } from "../../rows/names.js";
import type { ParsedInstance } from "../scale.js";
import { missingCapacity, needsTable, type Source } from "./format.js";
import { isDimension, type Kind, meaningOf } from "./headings.js";
import { type ListSettings, readRows } from "./table.js";

/** A key of an object, with its value. */
interface Member<Held extends Value = Value> {
  readonly key: string;
  readonly value: Held;
  readonly line: number;
}

/** The names of a list of items, where a file has other lists beside it. */
const ITEM_LIST = /(item|part|piece|cut|order|demand|job|task)s?(_?list)?$/i;

/** The names of the stock that items are cut from. */
const STOCK = /stock|^(bin|object|board|bar|roll)s?$/i;

/** Outside the items, these keys can only mean the capacity. */
const STOCK_SIZE = /^(stock|(stock|bin|object|board|bar|roll|max)s?(length|size|width|weight))$/;

/** Folders hold all kinds of JSON, so there a file must show that it is meant for us. */
export function recognises({ text, isNamed }: Source): boolean {
  const body = text.replace(/^(\s*(\/\/|```).*\n){1,100}/, "");
  if (!/^\s*[[{]/.test(body)) return false;
  const isOurs = /^\s*\[\s*(\d|\{[^{]*"size")|["'](capacity|items)["']\s*:/i.test(body);
  return isOurs || (isNamed && /^[\s[]*\{|^\s*\[\s*["[]/.test(body));
}

export function read(source: Source): ParsedInstance[] {
  const reader = new JsonReader(source);
  const instances = reader.instances(parseJson(source.text, source.file).root, {});
  if (reader.unused.size > 0)
    source.warn(`${source.file}: ignoring ${[...reader.unused].map(quoted).join(", ")}`);
  return instances;
}

function membersOf({ keys = [], values, lines }: Container): Member[] {
  return keys.map((key, at) => ({ key, value: values[at], line: lines[at] }));
}

const isContainer = (member: Member): member is Member<Container> => typeof member.value !== "string";
const isScalars = ({ values }: Container): boolean => values.every((value) => typeof value === "string");
const named = (word: string) => (member: Member) => member.key.toLowerCase() === word;

/** Brings up the keys of `"settings": {"kerf": 3}` or of `"stock": [{"length": 6000}]`, as `stock.length`. */
function withInnerSettings(member: Member): Member[] {
  const { key, value } = member;
  if (typeof value === "string" || holdsInstance(value) || ITEM_LIST.test(key)) return [member];
  if (!value.keys && value.values.length === 1 && STOCK.test(key))
    return withInnerSettings({ ...member, value: value.values[0] });
  const isSettings =
    value.keys &&
    (STOCK.test(key) ||
      value.keys.some((inner) => meaningOf(inner).kind === "kerf" && meaningOf(inner).isExact));
  return isSettings ? membersOf(value).map((inner) => ({ ...inner, key: `${key}.${inner.key}` })) : [member];
}

/** Whether a map looks like `{"2400": 3, "900": 2}`, where the keys may be the sizes. */
function couldCountSizes({ keys, values }: Container): boolean {
  const isCount = (key: string, at: number): boolean =>
    /^\d+$/.test(`${values[at]}`) && Number(key) > Number(values[at]);
  return !!keys?.every(isCount) && keys.some((key, at) => Number(key) !== Number(keys[0]) + at);
}

function asPairs(map: Container): Container {
  const values = membersOf(map).map(({ key, value, line }) => ({
    line,
    lines: [line, line],
    values: [key, value],
  }));
  return { line: map.line, lines: map.lines, values };
}

/** Whether a value is an instance that has a key for its items, or leads to one. */
function holdsInstance(value: Value): boolean {
  if (typeof value === "string") return false;
  const members = membersOf(value);
  const lists = members.filter(isContainer);
  if (lists.some(named("items"))) return true;
  if (members.some(named("capacity")) && (members.length === 1 || lists.length > 0)) return true;
  // An item may list its own parts, but then it has a size as well.
  const listsItems = lists.some(({ key, value }) => ITEM_LIST.test(key) && !value.keys && !isScalars(value));
  const isSize = ({ key }: Member): boolean => meaningOf(key).isExact && isDimension(meaningOf(key));
  return (listsItems && !members.some(isSize)) || value.values.some(holdsInstance);
}

class JsonReader {
  /** The keys that were passed over. */
  readonly unused = new Set<string>();

  constructor(readonly source: Source) {}

  /** What an outer object says of the capacity, the kerf or the unit holds for all that is inside it. */
  instances(node: Container, outer: ListSettings, key?: string): ParsedInstance[] {
    if (!node.keys) {
      if (!holdsInstance(node)) return this.#items(node, outer, key);
      return node.values.flatMap((value, at) => {
        if (typeof value !== "string") return this.instances(value, outer);
        throw this.#fault('expected an object with "capacity" and "items"', node.lines[at]);
      });
    }

    const members = membersOf(node).flatMap(withInnerSettings);
    const containers = members.filter(isContainer);
    const hasSettings = members.some(named("capacity")) || members.some(named("items"));
    const isMap = (each: Member<Container>): boolean => !!each.value.keys && isScalars(each.value);
    const isRecords =
      containers.length > 1 && containers.length === members.length && containers.every(isMap);
    if (!hasSettings && (containers.length === 0 || isRecords)) return this.#items(node, outer, key);

    const left = new Set(members);
    const settings = this.#settings(members, left, outer);
    const inner = members.some(named("items")) ? [] : containers.filter(({ value }) => holdsInstance(value));
    let instances: ParsedInstance[];
    if (inner.length > 0) {
      for (const member of inner) left.delete(member);
      instances = inner.flatMap((member) => this.instances(member.value, settings, member.key));
    } else {
      const name = this.#only(members.filter(named("name")), left)?.value;
      instances = this.#items(
        this.#itemsIn(node, members, left),
        settings,
        typeof name === "string" ? name : key,
      );
    }
    for (const member of left) this.unused.add(member.key);
    return instances;
  }

  #settings(members: readonly Member[], left: Set<Member>, outer: ListSettings): ListSettings {
    const amount = (kind: "capacity" | "kerf"): Amount | undefined => {
      const plain = members.filter(named(kind));
      const alike = members.filter(({ key, value }) => {
        const meaning = meaningOf(key);
        const isKind = meaning.kind === kind || (kind === "capacity" && STOCK_SIZE.test(meaning.gist));
        return isKind && typeof value === "string" && amountOf(value);
      });
      const member = this.#only(plain.length > 0 ? plain : alike, left);
      if (!member || member.value === "" || this.source[kind]) return outer[kind];
      const {
        text,
        unit = meaningOf(member.key).unit,
        line,
      } = this.#amount(member.value, `the ${kind}`, member.line);
      return { text, unit, line };
    };
    const unit = members.find(({ key, value }) => meaningOf(key).kind === "unit" && unitNamed(`${value}`));
    if (unit) left.delete(unit);
    return {
      capacity: amount("capacity"),
      kerf: amount("kerf"),
      unit: unit ? unitNamed(`${unit.value}`) : outer.unit,
    };
  }

  /** The list of an instance's items. Lists of sizes, quantities and so on, side by side, are its columns. */
  #itemsIn(node: Container, members: readonly Member[], left: Set<Member>): Container {
    const { sheet, sizeColumn } = this.source;
    const lists = members.filter(isContainer).filter((member) => left.has(member));
    const keys = lists.map(({ key }) => key);
    const isStock = ({ key }: Member): boolean => STOCK.test(key);
    const choices = [
      lists.filter((_, at) => at === indexOfName(keys, sheet ?? sizeColumn ?? "")),
      members.filter(named("items")),
      lists.filter((list) => !isStock(list) && isDimension(meaningOf(list.key))),
      lists.filter((list) => !isStock(list) && ITEM_LIST.test(list.key)),
      lists.filter((list) => !isStock(list)),
    ].find(({ length }) => length > 0);
    if (sheet !== undefined && indexOfName(keys, sheet) < 0) {
      throw this.#fault(`--sheet: no ${quoted(sheet)} among ${keys.map(quoted).join(", ")}`, node.line);
    }
    const [items, other] = choices ?? [];
    if (!items || !isContainer(items))
      throw this.#fault('expected "items", a list', items?.line ?? node.line);

    const isColumn = ({ value }: Member<Container>): boolean =>
      !value.keys && isScalars(value) && value.values.length === items.value.values.length;
    const columns = lists.filter((list) => isColumn(items) && isColumn(list) && !isStock(list));
    if (columns.length > 1 && !choices?.slice(1).some(named("items"))) {
      for (const column of columns) left.delete(column);
      // OR-Tools' examples number their items under this key.
      const isNumbering = items.value.values.every((value, at) => value === String(at));
      const headings = columns.map((column) =>
        named("items")(column) && !sizeColumn && !isNumbering ? "size" : column.key,
      );
      const [values, lines] = [columns.map(({ value }) => value), columns.map(({ line }) => line)];
      return { line: items.line, keys: headings, values, lines };
    }
    if (other && other.key !== items.key) {
      const answers = (choices ?? []).map(({ key }) => ({
        text: `the items are under ${quoted(key)}`,
        options: { sheet: key },
      }));
      const text = "more than one list could hold the items";
      throw new Unsettled({ about: other.key, text, line: other.line, choices: answers }, this.source.file);
    }
    this.#only(choices ?? [], left);
    return items.value;
  }

  /** An item is a size or a record. In a map of items, the keys are their names. */
  #items(node: Container, settings: ListSettings, name?: string): ParsedInstance[] {
    const { source } = this;
    if (
      !isScalars(node) ||
      needsTable(source) ||
      couldCountSizes(node) ||
      (node.keys && node.values.includes("0"))
    ) {
      const sheet = sheetOfJson(
        couldCountSizes(node) ? asPairs(node) : this.#asRecords(node),
        source.file,
        "JSON",
      );
      return readRows(sheet, source, settings).map((instance) => ({ ...instance, name }));
    }
    const items = node.values.map((value, at) => {
      const amount = this.#amount(value, "a size", node.lines[at]);
      return node.keys ? { ...amount, id: node.keys[at] } : amount;
    });
    const capacity = source.capacity ?? settings.capacity ?? missingCapacity(source);
    return [{ name, capacity, kerf: settings.kerf, unit: settings.unit, items }];
  }

  /** Makes the records alike, where some are bare sizes or say `qty` while others say `quantity`. */
  #asRecords(node: Container): Container {
    const { sizeColumn } = this.source;
    const usual = new Map<Kind | undefined, string>();
    const renamed = new Map<string, string[]>();
    const alike = (keys: string[]): string[] => {
      const meanings = keys.map(meaningOf);
      return keys.map((key, at) => {
        const { kind, isExact, unit } = meanings[at];
        const isOnly = isExact && !unit && meanings.filter((other) => other.kind === kind).length === 1;
        if (!isOnly || key === sizeColumn || !["length", "quantity", "name"].includes(`${kind}`)) return key;
        return usual.get(kind) ?? (usual.set(kind, key).get(kind) as string);
      });
    };
    const first = node.values.find((value): value is Container => typeof value !== "string")?.keys ?? [];
    const sizeKey = sizeColumn ?? first.find((key) => isDimension(meaningOf(key))) ?? "size";
    const values = node.values.map((value, at) => {
      const line = node.lines[at];
      if (typeof value === "string") return { line, lines: [line], keys: [sizeKey], values: [value] };
      if (!value.keys) return value;
      const id = value.keys.join("\n");
      if (!renamed.has(id)) renamed.set(id, alike(value.keys));
      return { ...value, keys: renamed.get(id) };
    });
    return { ...node, values };
  }

  /** Takes the one member of a kind, if there is one. */
  #only([first, second]: readonly Member[], left: Set<Member>): Member | undefined {
    if (second) {
      const cause = second.key === first.key ? "is given twice" : `says again what ${quoted(first.key)} does`;
      throw this.#fault(`${quoted(second.key)} ${cause}`, second.line);
    }
    left.delete(first);
    return first;
  }

  #amount(value: Value, what: string, line: number): Amount {
    const amount = typeof value === "string" ? amountOf(value) : undefined;
    if (amount) return { text: amount.text, unit: amount.unit, line };
    throw this.#fault(
      `expected ${what}, a number, found ${typeof value === "string" ? quoted(value) : "several"}`,
      line,
    );
  }

  #fault(cause: string, line: number): InputError {
    return new InputError(cause, { file: this.source.file, line });
  }
}
