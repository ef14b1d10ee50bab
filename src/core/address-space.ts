// Node reserves about 10 GB of address space for each WebAssembly memory, so that it need not check each access.
// The space is never used, but it counts against `ulimit -v`, which schedulers often set.
import { readFileSync } from "node:fs";

/** The flag that makes Node check each access instead. */
export const NO_RESERVATION = "--disable-wasm-trap-handler";

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;

/** The limit in bytes, or Infinity. Only Linux enforces one. */
export function addressSpaceLimit(): number {
  try {
    return Number(
      /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8"))?.[1] ?? Infinity,
    );
  } catch {
    return Infinity;
  }
}

/** Whether this process has a limit, and lacks the flag. */
export function reservesTooMuch(): boolean {
  const hasFlag = [...process.execArgv, process.env.NODE_OPTIONS].join(" ").includes(NO_RESERVATION);
  return !hasFlag && addressSpaceLimit() < Infinity;
}

/** The V8 flag that caps each memory. Without it, one takes as much of its possible 4 GB as it can get. */
export function memoryCap(bytes: number): string {
  return `--wasm-max-mem-pages=${Math.min(MOST_PAGES, Math.floor(bytes / PAGE_BYTES))}`;
}

/** If the limit kept WebAssembly from starting, says what to do. Any other error is returned as it is. */
export function withCure(error: unknown): unknown {
  if (!(/WebAssembly/.test(String(error)) && reservesTooMuch())) return error;
  const advice = `start Node with ${NO_RESERVATION}, or raise the limit`;
  return new Error(`ulimit -v leaves WebAssembly too little address space; ${advice}`, { cause: error });
}
