import type { Question, SeenColumn } from "./questions.js";

/** Where in the user's files a fault lies. Lines count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

/** A fault in the user's options or files. The message gives the place, the cause and, if any, the cure. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly file?: string;
  readonly line?: number;
  /** What the file leaves open, if answers would let it be read. */
  readonly questions: readonly Question[] = [];
  /** The columns of that file. */
  readonly columns: readonly SeenColumn[] = [];

  constructor(cause: string, place?: Place) {
    const line = place?.line === undefined ? "" : `, line ${place.line}`;
    super(place ? `${place.file}${line}: ${cause}` : cause);
    this.file = place?.file;
    this.line = place?.line;
  }
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failed call, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** Makes a system call that may fail in the expected ways, and says whether it went through. */
export function succeeds(call: () => void, expected: readonly string[]): boolean {
  try {
    call();
    return true;
  } catch (error) {
    if (expected.includes(codeOf(error) ?? "")) return false;
    throw error;
  }
}

/** Makes a call on a pipe, and waits for as long as the pipe is not ready. Another program may have left it non-blocking. */
export function whenReady<Result>(call: () => Result): Result {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1); // Sleeps for 1 ms.
    }
  }
}

/** Hides the credentials of any URL, such as a Redis one that was typed in the wrong place. */
export function withoutPasswords(message: string): string {
  return message.replace(/(:\/+)\S*@/g, "$1***@");
}

export function checkChoice(what: string, name: string, names: readonly string[]): void {
  if (!names.includes(name))
    throw new InputError(`no ${what} is named "${name}"; choose from ${names.join(", ")}`);
}
