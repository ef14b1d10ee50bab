import { appendFileSync, closeSync, openSync, readSync, rmSync } from "node:fs";
import { writeError } from "../io/output.js";
import { makeTemporary } from "./supervisor/launcher.js";
import type { Marks } from "./supervisor/processes.js";

/** A run's whole standard output, in a file that has no name, so that no program can remove it. */
export class Spool {
  private descriptor?: number;
  private failure?: unknown;

  constructor(private readonly marks: Marks) {}

  /** An event handler calls this and could not pass an error on, so `pieces` throws it later. */
  add(bytes: Uint8Array): void {
    try {
      this.descriptor ??= makeTemporary(this.marks, "output", (path) => {
        const descriptor = openSync(path, "ax+");
        rmSync(path, { force: true });
        return descriptor;
      });
      appendFileSync(this.descriptor, bytes);
    } catch (error) {
      this.failure ??= writeError(this.marks.folder, error);
    }
  }

  *pieces(): Generator<Uint8Array> {
    if (this.failure) throw this.failure;
    for (let position = 0; this.descriptor !== undefined; ) {
      const piece = Buffer.allocUnsafe(1 << 18);
      const length = readSync(this.descriptor, piece, { position });
      if (length === 0) return;
      yield piece.subarray(0, length);
      position += length;
    }
  }

  /** Makes a copy in a file that has a name, and returns that. */
  copy(): string {
    return makeTemporary(this.marks, "output", (path) => {
      const descriptor = openSync(path, "wx");
      try {
        for (const piece of this.pieces()) appendFileSync(descriptor, piece);
      } finally {
        closeSync(descriptor);
      }
      return path;
    });
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
