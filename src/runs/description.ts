// What the user has said of an experiment, in a YAML file and then in flags or to the library. All are read alike.
import { dirname } from "node:path";
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { type Declaration, type Domain, ON_OR_OFF, type OptionsOf, spelt } from "../core/declared-options.js";
import { InputError, messageOf, type Place } from "../core/errors.js";
import { readText } from "../io/input.js";
import { EXPERIMENT_KEYS, PORTFOLIO_VERSION } from "./options.js";
import { locate, statsOf } from "./paths.js";

type OptionName = keyof typeof EXPERIMENT_KEYS;

const DECLARATIONS = Object.entries<Declaration>(EXPERIMENT_KEYS) as [OptionName, Declaration][];

/** The keys and list positions that lead from the top of a file to a value. */
type Steps = readonly unknown[];

/** A value as the user gave it, which can say where it stands if it is faulty. */
export class Given {
  constructor(
    readonly value: unknown,
    /** Relative paths start here, and commands run here. */
    readonly folder: string,
    /** Only a file has places. */
    private readonly placeAt?: (steps: Steps) => Place,
    /** What messages call it. */
    readonly name = "",
    private readonly steps: Steps = [],
  ) {}

  get place(): Place | undefined {
    return this.placeAt?.(this.steps);
  }

  get isMap(): boolean {
    return typeof this.value === "object" && this.value !== null && !Array.isArray(this.value);
  }

  fail(cause: string): never {
    throw new InputError(cause, this.place);
  }

  text(): string {
    if (typeof this.value !== "object" || this.value === null) return String(this.value ?? "");
    return this.fail("expected text; put it in quotes if it starts with { or [, or holds a colon");
  }

  as<RunValue>({ types, expected, fromText, accept }: Domain<RunValue>): RunValue {
    const text = (types.includes("array") ? this.items() : [this]).map((item) => item.text()).join();
    return accept(fromText(text)) ?? this.fail(`${this.name} is "${text}"; expected ${expected}`);
  }

  asFolder(): string {
    const folder = locate(this.folder, this.text());
    return statsOf(folder)?.isDirectory() ? folder : this.fail(`there is no folder ${folder}`);
  }

  /** The items of a list. Anything else is a list of one. */
  items(): Given[] {
    return Array.isArray(this.value) ? this.value.map((item, at) => this.inner(item, this.name, at)) : [this];
  }

  /** The values of a map, or of a list of maps or of texts in the form `NAME=TEXT`. Each is named by its key. */
  entries(form = ""): Given[] {
    return this.items().flatMap((item) => {
      if (item.isMap) {
        const pairs = item.value instanceof Map ? [...item.value] : Object.entries(Object(item.value));
        return pairs.flatMap(([key, value]) =>
          value === undefined ? [] : item.inner(value, String(key), key),
        );
      }
      const [, name, text] = /^([^=]*[^=\s])\s*=(.*)$/s.exec(item.text()) ?? [];
      return name === undefined
        ? item.fail(`"${item.text()}" should be ${form}`)
        : item.inner(text, name.trim());
    });
  }

  /** The values of a map by their keys, of which there may be no others. */
  fields<Key extends string>(...keys: Key[]): Partial<Record<Key, Given>> {
    const entries = this.entries(`a map with the keys ${keys.join(", ")}`);
    const unknown = entries.find(({ name }) => !keys.includes(name as Key));
    unknown?.fail(`unknown key "${unknown.name}"; the keys are ${keys.join(", ")}`);
    return Object.fromEntries(entries.map((entry) => [entry.name, entry])) as Partial<Record<Key, Given>>;
  }

  with({ value = this.value, folder = this.folder, name = this.name }): Given {
    return new Given(value, folder, this.placeAt, name, this.steps);
  }

  private inner(value: unknown, name: string, ...step: Steps): Given {
    return new Given(value, this.folder, this.placeAt, name, [...this.steps, ...step]);
  }
}

/** The options add to the lists of the file, and override the rest of it. */
export class Description {
  /** Each is named by its usual key, in whatever spelling it was given. */
  private readonly stated: Given[] = [];

  /** Options that do not describe an experiment, such as `threads`, are passed over. */
  constructor(file: string | undefined, options: object = {}, folder = process.cwd()) {
    if (file !== undefined) this.add(entriesOfFile(file));
    const entries = new Given(options, folder).entries();
    // The order in which flags were typed must not change that of the algorithms.
    this.add(DECLARATIONS.flatMap(([name]) => entries.filter((entry) => optionNamed(entry.name) === name)));
  }

  all(...names: OptionName[]): Given[] {
    return this.stated.filter((given) => names.some((name) => spelt(name) === given.name));
  }

  last(...names: OptionName[]): Given | undefined {
    return this.all(...names).at(-1);
  }

  /** The checked value of an option that has no parts, or else its default. */
  get<Name extends OptionName>(name: Name): OptionsOf<typeof EXPERIMENT_KEYS>[Name] {
    const { takes, default: usual }: Declaration = EXPERIMENT_KEYS[name];
    return (this.last(name)?.as(takes) ?? usual) as OptionsOf<typeof EXPERIMENT_KEYS>[Name];
  }

  private add(entries: readonly Given[]): void {
    const directions = new Set<boolean>();
    for (const given of entries) {
      const keys = (): string => DECLARATIONS.map(([name]) => spelt(name)).join(", ");
      const name =
        optionNamed(given.name) ??
        given.fail(`unknown key "${given.name}"; the keys are ${keys()}, folder, version`);
      if (given.value === null || given.value === "") given.fail(`${given.name} is empty`);
      const { takes }: Declaration = EXPERIMENT_KEYS[name];
      if (takes.expected !== "") given.as(takes); // A faulty value is refused even if a flag overrides it.
      if (name !== "minimise" && name !== "maximise") {
        this.stated.push(given.with({ name: spelt(name) }));
        continue;
      }
      const minimise = given.as(ON_OR_OFF) === (name === "minimise");
      if (directions.add(minimise).size > 1) given.fail("give minimise or maximise, not both");
      this.stated.push(given.with({ name: "minimise", value: minimise }));
    }
  }
}

function optionNamed(key: string): OptionName | undefined {
  return DECLARATIONS.find(([name, { flag, aliases = [] }]) =>
    [name, spelt(name), spelt(name, "_"), flag, ...aliases].includes(key),
  )?.[0];
}

/** Paths start from the file's folder, and its commands run there, unless it names another `folder`. */
function entriesOfFile(file: string): Given[] {
  const entries = readYaml(file).entries();
  const [version, folder] = ["version", "folder"].map((key) => entries.find(({ name }) => name === key));
  if (version && version.text() !== String(PORTFOLIO_VERSION)) {
    version.fail(
      `its version is ${version.text()}, and this release reads ${PORTFOLIO_VERSION}; upgrade ensemble-bpp`,
    );
  }
  return entries
    .filter((entry) => entry !== version && entry !== folder)
    .map((entry) => entry.with({ folder: folder?.asFolder() }));
}

function readYaml(file: string): Given {
  const lineCounter = new LineCounter();
  // In the failsafe schema all is text, so a value of 1.10 or a command of `true` stays as it was written.
  const document = parseDocument(readText(file), { schema: "failsafe", lineCounter, prettyErrors: false });
  const placeOf = (offset: number): Place => ({ file, line: lineCounter.linePos(offset).line });
  const [error] = document.errors;
  if (error) throw new InputError(error.message, placeOf(error.pos[0]));
  if (!isMap(document.contents))
    throw new InputError("expected a map with keys such as algorithms", placeOf(0));

  /** A value in a map is placed at its key. One that has no node of its own is placed at what holds it. */
  function placeAt(steps: Steps): Place {
    if (steps.length === 0) return { file };
    const [holder, step] = [document.getIn(steps.slice(0, -1), true), steps.at(-1)];
    const keys = isMap(holder) ? holder.items.map(({ key }) => key) : [];
    const node = isSeq(holder)
      ? holder.items[Number(step)]
      : keys.find((key) => isScalar(key) && key.value === step);
    return isNode(node) && node.range ? placeOf(node.range[0]) : placeAt(steps.slice(0, -1));
  }

  try {
    const values = document.toJS({ mapAsMap: true, maxAliasCount: -1 });
    return new Given(values, locate(process.cwd(), dirname(file)), placeAt);
  } catch (unresolved) {
    throw new InputError(messageOf(unresolved), { file });
  }
}
