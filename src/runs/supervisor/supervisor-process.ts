// Runs programs through a supervisor in a process of its own, which is child.ts. Nothing that we do here, such as
// hashing a file or matching a slow pattern, can then delay a cutoff or add to a run's time.
import { type ChildProcess, spawn } from "node:child_process";
import {
  childArguments,
  type Ending,
  type Launch,
  type Launcher,
  newMarks,
  type OutputListener,
  removeTemporary,
  type Stream,
} from "./launcher.js";
import { ProcessFinder } from "./processes.js";

export interface Request {
  readonly id: number;
  readonly launch: Launch;
}

export type SupervisorReply = { readonly id: number } & (
  | { readonly stream: Stream; readonly bytes: Uint8Array }
  | { readonly ending: Ending }
  | { readonly fault: string }
);

/**
 * Starting a process copies its parent's page tables, and then each page that the parent writes costs a fault.
 * So the supervisor has a small heap, few threads and no optimising compiler.
 */
const NODE_FLAGS = ["--max-semi-space-size=1", "--v8-pool-size=1", "--no-opt"];

const ENDED = "the supervisor of the runs has ended";

export class SupervisorProcess implements Launcher {
  readonly marks = newMarks();
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private readonly waiting = new Map<number, (reply: SupervisorReply) => void>();
  private count = 0;

  constructor() {
    // It is detached, so that a signal to our whole group does not reach it.
    this.child = spawn(process.execPath, [...NODE_FLAGS, ...childArguments(this.marks)], {
      detached: true,
      stdio: ["ignore", "ignore", "inherit", "ipc"],
      serialization: "advanced",
    });
    this.child.on("message", (reply: SupervisorReply) => this.waiting.get(reply.id)?.(reply));
    this.ended = new Promise<unknown>((resolve) => this.child.on("exit", resolve).on("error", resolve)).then(
      (code) => {
        if (code !== 0) new ProcessFinder(this.marks).kill(() => true);
        removeTemporary(this.marks.folder);
        for (const [id, hear] of this.waiting) hear({ id, fault: ENDED });
      },
    );
  }

  /** How many runs are under way. */
  get load(): number {
    return this.waiting.size;
  }

  run(launch: Launch, listener: OutputListener): Promise<Ending> {
    const id = ++this.count;
    return new Promise((resolve, reject) => {
      const hear = (reply: SupervisorReply): void => {
        if ("bytes" in reply) return void listener(reply.stream, reply.bytes);
        this.waiting.delete(id);
        if ("ending" in reply) resolve(reply.ending);
        else reject(new Error(reply.fault));
      };
      this.waiting.set(id, hear);
      this.child.send({ id, launch } satisfies Request, (error) => error && hear({ id, fault: ENDED }));
    });
  }

  close(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    return this.ended;
  }
}
