import { closeSync, openSync, readSync } from "node:fs";
import { type RecordFile, scanRecords } from "./record-file.js";

interface BodyLocation {
  readonly descriptor: number;
  readonly position: number;
  readonly length: number;
}

/** Knows where on disk each key's record lies. The records stay there, so they may be larger than memory. */
export class RecordStore {
  protected readonly places = new Map<string, BodyLocation>();
  private readonly descriptors: number[] = [];

  /** Opens a file until `close`. It can then be read even if another process removes it. */
  openFile(file: string, flags: "r" | "ax+"): number {
    const descriptor = openSync(file, flags);
    this.descriptors.push(descriptor);
    return descriptor;
  }

  /** Takes in the intact records of a file. It counts them, and says whether the file holds nothing else. */
  include(file: RecordFile<unknown>): { count: number; isWhole: boolean } {
    const keys = new Set<string>();
    const isWhole = scanRecords(file, (key, position, length) => {
      this.places.set(key, { descriptor: file.descriptor, position, length });
      keys.add(key);
    });
    return { count: keys.size, isWhole };
  }

  has(key: string): boolean {
    return this.places.has(key);
  }

  keys(): Iterable<string> {
    return this.places.keys();
  }

  /** The body of the key's latest record. It is read into `space` if that has just its length. */
  get(key: string, space?: Uint8Array): Uint8Array | undefined {
    const place = this.places.get(key);
    if (!place) return undefined;
    const body = space?.length === place.length ? space : new Uint8Array(place.length);
    if (readSync(place.descriptor, body, 0, body.length, place.position) === body.length) return body;
    throw new Error("a file of saved results was cut short while it was in use; run the command again");
  }

  close(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }
}
