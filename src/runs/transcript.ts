// Takes in what a program prints: it reads the value and the answer, and keeps the start and end of each stream.
import type { Warn } from "../core/progress.js";
import type { Stream } from "./supervisor/launcher.js";
import { type Printed, ValueReader, type Wanted } from "./values.js";

/** So many bytes are kept from the start of a stream, and as many from its end. */
export const KEPT_BYTES = 1 << 17;

/** The kept bytes of each stream, one to a character so that any output survives JSON. */
export type KeptOutput = Readonly<Record<Stream, string>> & {
  /** Whether those are all that the program printed. */
  readonly isWhole: boolean;
};

class Ends {
  private head = "";
  private tail = "";
  private size = 0;

  get leftOut(): number {
    return this.size - this.head.length - this.tail.length;
  }

  add(bytes: Buffer): void {
    const room = KEPT_BYTES - this.head.length;
    this.size += bytes.length;
    this.head += bytes.toString("latin1", 0, room);
    this.tail = (this.tail + bytes.toString("latin1", room)).slice(-KEPT_BYTES);
  }

  text(): string {
    return this.head + (this.leftOut > 0 ? `\n[${this.leftOut} bytes left out]\n` : "") + this.tail;
  }
}

export class Transcript {
  private readonly ends = { stdout: new Ends(), stderr: new Ends() };
  private readonly readers: Record<Stream, ValueReader>;

  constructor(
    private readonly wanted: Wanted,
    warn: Warn,
  ) {
    // Only a pattern is exact enough to be looked for among the errors too.
    const inErrors = typeof wanted.source === "object" ? wanted : { ...wanted, source: "time" as const };
    this.readers = { stdout: new ValueReader(wanted, warn), stderr: new ValueReader(inErrors, warn) };
  }

  add(stream: Stream, bytes: Uint8Array): void {
    this.ends[stream].add(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    this.readers[stream].add(bytes);
  }

  printed(wasKilled: boolean): Printed {
    const fallback = this.readers.stderr.end(wasKilled);
    const { value = fallback.value, answer = fallback.answer, values } = this.readers.stdout.end(wasKilled);
    return { ...this.wanted, value, values, answer };
  }

  kept(): KeptOutput {
    const { stdout, stderr } = this.ends;
    return { stdout: stdout.text(), stderr: stderr.text(), isWhole: stdout.leftOut + stderr.leftOut === 0 };
  }
}
