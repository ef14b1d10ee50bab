// What the user has said of an experiment, in a YAML file and then in flags or to the library. Options are turned
// into YAML nodes, so that all are read alike.
import { dirname } from "node:path";
import { Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { type Declaration, type Domain, ON_OR_OFF, type OptionsOf, spelt } from "../core/declared-options.js";
import { InputError, type Place } from "../core/errors.js";
import { readText } from "../io/input.js";
import { EXPERIMENT_KEYS, PORTFOLIO_VERSION } from "./options.js";
import { locate, statsOf } from "./paths.js";

type OptionName = keyof typeof EXPERIMENT_KEYS;

const DECLARATIONS = Object.entries<Declaration>(EXPERIMENT_KEYS) as [OptionName, Declaration][];

/** The option that each key stands for, in any spelling. */
export const OPTION_OF = new Map(
  DECLARATIONS.flatMap(([name, { flag = name, aliases = [] }]) =>
    [name, spelt(name), spelt(name, "_"), flag, ...aliases].map((key) => [key, name] as const),
  ),
);

/** A file, or the options. */
interface Origin {
  readonly document: Document;
  /** Relative paths start here, and commands run here. */
  folder: string;
  /** Only a file has places. */
  placeOf?(offset: number): Place;
}

/** A value as the user gave it, which can say where it stands if it is faulty. */
export class Given {
  readonly node: unknown;
  readonly place?: Place;

  /** `name` is what messages call it. A value in a map is placed at its `key`. */
  constructor(
    node: unknown,
    readonly origin: Origin,
    readonly name = "",
    key = node,
  ) {
    this.place = origin.placeOf?.((isNode(key) && key.range?.[0]) || 0);
    this.node = isAlias(node)
      ? (node.resolve(origin.document) ?? this.fail(`*${node.source} names no anchor; put it in quotes`))
      : node;
  }

  fail(cause: string): never {
    throw new InputError(cause, this.place);
  }

  text(): string {
    if (isScalar(this.node) || this.node === null) return String(this.node?.value ?? "");
    return this.fail(
      `expected text, not a ${isSeq(this.node) ? "list" : "map"}; quote a text that starts with { or [, or holds a colon`,
    );
  }

  as<Value>({ types, expected, fromText, accept }: Domain<Value>): Value {
    const text = (types.includes("array") ? this.items() : [this]).map((item) => item.text()).join();
    return accept(fromText(text)) ?? this.fail(`${this.name} is "${text}"; expected ${expected}`);
  }

  asFolder(): string {
    const folder = locate(this.origin.folder, this.text());
    return statsOf(folder)?.isDirectory() ? folder : this.fail(`there is no folder ${folder}`);
  }

  /** The items of a list. Anything else is a list of one. */
  items(): Given[] {
    return isSeq(this.node) ? this.node.items.map((item) => new Given(item, this.origin, this.name)) : [this];
  }

  /** The values of a map, or of a list of maps or of texts in the form `NAME=TEXT`. Each is named by its key. */
  entries(form = ""): Given[] {
    const { origin } = this;
    return this.items().flatMap((item) => {
      if (isMap(item.node))
        return item.node.items.map(
          ({ key, value }) => new Given(value, origin, new Given(key, origin).text(), key),
        );
      const [, name, text] =
        /^([^=]*[^=\s])\s*=(.*)$/s.exec(item.text()) ?? item.fail(`"${item.text()}" should be ${form}`);
      return new Given(origin.document.createNode(text), origin, name.trim(), item.node);
    });
  }

  /** The values of a map by their keys, of which there may be no others. */
  fields<Key extends string>(...keys: Key[]): Partial<Record<Key, Given>> {
    const entries = this.entries(`a map with the keys ${keys.join(", ")}`);
    const unknown = entries.find(({ name }) => !keys.includes(name as Key));
    unknown?.fail(`unknown key "${unknown.name}"; the keys are ${keys.join(", ")}`);
    return Object.fromEntries(entries.map((entry) => [entry.name, entry])) as Partial<Record<Key, Given>>;
  }
}

/** The options add to the lists of the file, and override the rest of it. */
export class Description {
  /** Whether lower values are better, if the user has said which are. */
  minimise?: boolean;
  private readonly stated: Given[] = [];

  /** Options that do not describe an experiment, such as `threads`, are passed over. */
  constructor(
    readonly file: string | undefined,
    options: object = {},
    folder = process.cwd(),
  ) {
    if (file !== undefined) this.add(entriesOfFile(file));
    // The order in which flags were typed must not change that of the algorithms.
    const own = DECLARATIONS.flatMap(([name]) =>
      Object.entries(options).filter(([key]) => OPTION_OF.get(key) === name),
    );
    const document = new Document(new Map(own), { aliasDuplicateObjects: false });
    this.add(new Given(document.contents, { document, folder }).entries());
  }

  /** Each statement of these options, in any spelling. */
  all(...names: OptionName[]): Given[] {
    return this.stated.filter((given) => names.includes(OPTION_OF.get(given.name) as OptionName));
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
        OPTION_OF.get(given.name) ??
        given.fail(`unknown key "${given.name}"; the keys are ${keys()}, folder, version`);
      if (!isMap(given.node) && !isSeq(given.node) && given.text() === "")
        given.fail(`${given.name} is empty`);
      const { takes }: Declaration = EXPERIMENT_KEYS[name];
      if (takes.expected !== "") given.as(takes); // A faulty value is refused even if a flag overrides it.
      this.stated.push(given);
      if (name !== "minimise" && name !== "maximise") continue;
      this.minimise = given.as(ON_OR_OFF) === (name === "minimise");
      if (directions.add(this.minimise).size > 1) given.fail("give minimise or maximise, not both");
    }
  }
}

/** Paths start from the file's folder, and its commands run there, unless it names another `folder`. */
function entriesOfFile(file: string): Given[] {
  const lineCounter = new LineCounter();
  // In the failsafe schema all is text, so a value of 1.10 or a command of `true` stays as it was written.
  const document = parseDocument(readText(file), { schema: "failsafe", lineCounter, prettyErrors: false });
  const placeOf = (offset: number): Place => ({ file, line: lineCounter.linePos(offset).line });
  const [error] = document.errors;
  if (error) {
    const cause = error.code === "MULTIPLE_DOCS" ? "a second document starts here" : error.message;
    throw new InputError(cause, placeOf(error.pos[0]));
  }
  if (!isMap(document.contents))
    throw new InputError("expected a map with keys such as algorithms", placeOf(0));

  const origin = { document, folder: locate(process.cwd(), dirname(file)), placeOf };
  const entries = new Given(document.contents, origin).entries();
  const [version, folder] = ["version", "folder"].map((key) => entries.find(({ name }) => name === key));
  if (version && version.text() !== String(PORTFOLIO_VERSION))
    version.fail(
      `its version is ${version.text()}, and this release reads ${PORTFOLIO_VERSION}; upgrade ensemble-bpp`,
    );
  if (folder) origin.folder = folder.asFolder();
  return entries.filter((entry) => entry !== version && entry !== folder);
}
