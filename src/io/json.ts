/** A value with no more parts than this is written in one piece, which is several times quicker. */
const PARTS_IN_A_PIECE = 1000;

/**
 * The text of `JSON.stringify(value, null, 2)` and a line end, in pieces, because a string cannot be longer
 * than about 500 MB. Any iterable counts as an array.
 */
export function* jsonPieces(value: unknown): Generator<string> {
  yield* pieces(value, "\n");
  yield "\n";
}

function* pieces(value: unknown, newLine: string): Generator<string> {
  if (countParts(value, PARTS_IN_A_PIECE) <= PARTS_IN_A_PIECE) {
    yield (JSON.stringify(value, null, 2) ?? "null").replaceAll("\n", newLine);
    return;
  }
  const isList = Symbol.iterator in (value as object);
  const inner = `${newLine}  `;
  let separator = "";
  yield isList ? "[" : "{";
  if (isList) {
    for (const element of value as Iterable<unknown>) {
      yield separator + inner;
      yield* pieces(element, inner);
      separator = ",";
    }
  } else {
    for (const [key, member] of Object.entries(value as object)) {
      if (member === undefined) continue;
      yield `${separator}${inner}${JSON.stringify(key)}: `;
      yield* pieces(member, inner);
      separator = ",";
    }
  }
  yield (separator && newLine) + (isList ? "]" : "}");
}

/** Counts the values within a value, but stops once there are more than `most`. */
function countParts(value: unknown, most: number): number {
  if (typeof value !== "object" || value === null) return 1;
  if (!Array.isArray(value) && Symbol.iterator in value) return Infinity;
  let parts = 1;
  for (const part of Array.isArray(value) ? value : Object.values(value)) {
    parts += countParts(part, most - parts);
    if (parts > most) break;
  }
  return parts;
}
