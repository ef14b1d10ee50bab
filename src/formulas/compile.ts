// Compiles a formula to a WebAssembly loop that scores two candidates at a time. A search tries thousands of
// formulas, so the bytes are written directly: https://webassembly.github.io/spec/core/binary/
import { type Formula, type Operator, subformulas } from "./formula.js";
import type { Terms } from "./terms.js";

/**
 * Returns a WebAssembly function for the kernel to call. It fills a stretch of the column of scores, and takes
 * the addresses at which that starts and ends, the distance from one column to the next, and the address of the
 * numbers of the step.
 */
export function compile(formula: Formula, terms: Terms, memory: WebAssembly.Memory): unknown {
  const module = new WebAssembly.Module(moduleOf(loopOf(formula, terms)));
  return new WebAssembly.Instance(module, { "": { "": memory } }).exports[""];
}

const BYTES = Float64Array.BYTES_PER_ELEMENT;

type Code = readonly number[];

/** LEB128. The last byte stays under 64, so the number reads the same whether it is taken as signed or not. */
const integer = (n: number): Code => (n < 64 ? [n] : [(n & 127) | 128, ...integer(n >> 7)]);
const sized = (code: Code): Code => [...integer(code.length), ...code];
const simd = (opcode: number): Code => [0xfd, ...integer(opcode)];
const get = (local: number): Code => [0x20, local];
const set = (local: number): Code => [0x21, local];
const i32 = (n: number): Code => [0x41, ...integer(n)];
const pair = (n: number): Code => [...simd(0x0c), ...new Uint8Array(Float64Array.of(n, n).buffer)];
const access = (opcode: number, index = 0): Code => [...simd(opcode), 3, ...integer(index * BYTES)];

const [LOOP, END, BRANCH_IF, VOID, I32, V128] = [3, 11, 13, 0x40, 0x7f, 0x7b];
const [I32_ADD, I32_TIMES, I32_BELOW] = [0x6a, 0x6c, 0x49];
const [LOAD, LOAD_TWICE, STORE, AND, SELECT, UNEQUAL] = [0, 0x0a, 0x0b, 0x4e, 0x52, 0x48];

/** The function's locals: its four parameters, a spare pair, and then a pair for each name. */
const [ROW, ROWS_END, STRIDE, STEP, SPARE, FIRST_NAME] = [0, 1, 2, 3, 4, 5];

/** Each takes its two operands from the stack. */
const INSTRUCTIONS: Record<Operator, Code> = {
  "+": simd(0xf0),
  "-": simd(0xf1),
  "*": simd(0xf2),
  "/": [set(SPARE), get(SPARE), simd(0xf3), pair(1), get(SPARE), pair(0), simd(UNEQUAL), simd(SELECT)].flat(),
  "<": [simd(0x49), pair(1), simd(AND)].flat(),
  min: simd(0xf4),
  max: simd(0xf5),
};

function loopOf(formula: Formula, { ofStep, ofCandidate, definitions }: Terms): Code {
  const terms = Object.keys(definitions).filter((term) => subformulas(formula).includes(term));
  const names = [...ofStep, ...Object.keys(ofCandidate), ...terms];
  const local = (name: string): number => FIRST_NAME + names.indexOf(name);
  function compute(part: Formula): Code[] {
    if (typeof part === "object") return [...compute(part[1]), ...compute(part[2]), INSTRUCTIONS[part[0]]];
    return [typeof part === "number" ? pair(part) : get(local(part))];
  }
  function load(name: string): Code[] {
    if (ofStep.includes(name)) return [get(STEP), access(LOAD_TWICE, ofStep.indexOf(name))];
    const [columns, rows] = ofCandidate[name];
    return [get(ROW), get(STRIDE), i32(columns), [I32_TIMES, I32_ADD], access(LOAD, rows)];
  }

  const needed = terms.flatMap((term) => subformulas(definitions[term]));
  const loadNeeded = (numbers: readonly string[]): Code[] =>
    numbers.flatMap((name) => (needed.includes(name) ? [...load(name), set(local(name))] : []));
  return [
    [1, 1 + names.length, V128], // the locals that are not parameters
    ...loadNeeded(ofStep),
    [LOOP, VOID],
    ...loadNeeded(Object.keys(ofCandidate)),
    ...terms.flatMap((term) => [...compute(definitions[term]), set(local(term))]),
    ...[get(ROW), ...compute(formula), access(STORE)],
    ...[get(ROW), i32(2 * BYTES), [I32_ADD], set(ROW)],
    ...[get(ROW), get(ROWS_END), [I32_BELOW, BRANCH_IF, 0]],
    [END, END],
  ].flat();
}

/** A module that imports a memory and exports one function of four integers. Their names are empty. */
function moduleOf(body: Code): Uint8Array<ArrayBuffer> {
  const section = (id: number, entry: Code): Code => [id, ...sized([1, ...entry])];
  return Uint8Array.of(
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // "\0asm", version 1
    ...section(1, [0x60, 4, I32, I32, I32, I32, 0]), // the function's type
    ...section(2, [0, 0, 2, 0, 0]), // the import
    ...section(3, [0]), // the function
    ...section(7, [0, 0, 0]), // the export
    ...section(10, sized(body)),
  );
}
