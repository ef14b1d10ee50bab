// A value as the user gave it: in flags, in a YAML file or to the library. Options are read from all three alike.
import { InputError, type Place } from "../core/errors.js";
import { numberIn } from "./values.js";

/** The keys and list positions that lead from the top of a file to a value. */
export type Steps = readonly unknown[];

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

  /** `expected` says in words what the test takes. */
  number({ test, expected }: { test(value: number): boolean; expected: string }): number {
    const found = numberIn(this.text());
    return found !== undefined && test(found)
      ? found
      : this.fail(`${this.name} is "${this.text()}"; expected ${expected}`);
  }

  boolean(): boolean {
    if (!/^(true|false|yes|no)$/i.test(this.text())) this.fail(`${this.name} is true or false`);
    return /^(true|yes)$/i.test(this.text());
  }

  /** The items of a list. Anything else is a list of one. */
  items(): Given[] {
    return Array.isArray(this.value) ? this.value.map((item, at) => this.inner(item, this.name, at)) : [this];
  }

  /** The items of a list, or the parts of one text between its commas. */
  parts(): Given[] {
    if (Array.isArray(this.value)) return this.items();
    return this.text()
      .split(",")
      .map((part) => this.inner(part.trim(), this.name));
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

  /** The same value under another name, or with another folder. */
  with({ name = this.name, folder = this.folder }): Given {
    return new Given(this.value, folder, this.placeAt, name, this.steps);
  }

  private inner(value: unknown, name: string, ...step: Steps): Given {
    return new Given(value, this.folder, this.placeAt, name, [...this.steps, ...step]);
  }
}
