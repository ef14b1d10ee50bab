import { deflateSync, inflateSync } from "node:zlib";
import { VERSION } from "../../core/package.js";
import type { Task } from "../work.js";

/** A task as a worker gets it. `data` is the JSON that the coordinator chose to send beside the key. */
export interface Job<Data = unknown> extends Task {
  readonly data: Data;
}

/** A coordinator and its workers must agree on the release, and on the shape of a job. */
export const JOB_VERSION = `${VERSION}+jobs.2`;

/** Every release must keep the field `version`, so that a worker of any other can refuse the job. */
export type JobData<Data = unknown> = Job<Data> & { readonly version: string };

/** A worker's reason not to do a job. The job is not tried again, and the coordinator stops with the reason. */
export class Refusal extends Error {}

/** All releases share a kind's queue, so that a worker of the wrong one is noticed rather than left idle. */
export function queueOf(kind: { readonly name: string }): string {
  return kind.name === "evaluate" ? "ensemble-bpp" : `ensemble-bpp-${kind.name}`;
}

/** A job's result travels as JSON. It is never empty, even for an empty body. */
export function resultFromBody(body: Uint8Array): string {
  return deflateSync(body, { level: 1 }).toString("base64");
}

export function bodyFromResult(result: string): Uint8Array {
  return new Uint8Array(inflateSync(Buffer.from(result, "base64")));
}
