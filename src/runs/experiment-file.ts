// Reads an experiment file: YAML whose keys are the options of `run`.
import { dirname } from "node:path";
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { InputError, messageOf, type Place } from "../core/errors.js";
import { readText } from "../io/input.js";
import { Given, type Steps } from "./given.js";
import { locate } from "./paths.js";

/** Paths are taken from the file's folder, and its commands run there. */
export function readExperimentFile(file: string): Given {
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
