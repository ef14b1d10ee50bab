// Carries one stream of a program's output to a listener, in blocks.
import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync, readSync } from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";

/** What a pipe holds by default on Linux. */
const CHUNK = 1 << 16;

/** A pipe can be enlarged to this many chunks. If more keep coming, something is still writing. */
const MOST_CHUNKS = 16;

/** A program may write a line at a time, so output is gathered to this size before it is passed on. */
const BLOCK = 1 << 17;

/** While the listener is this many blocks behind, the program has to wait. */
const MOST_BLOCKS_BEHIND = 64;

const chunk = Buffer.allocUnsafeSlow(CHUNK);

/**
 * A named pipe that serves one run after another. Node's own "pipes" are sockets, which cost more to make and
 * cannot be opened as /dev/stdout, as many scripts do.
 */
export class Pipe {
  /** The bytes last only for the call. If it returns a promise, that says when it has finished with its copy. */
  listener: (bytes: Buffer) => unknown = () => {};
  /** The end that a program is given. It is missing if a program has removed the pipe's file. */
  writer?: number;
  private readonly reader: number;
  private readonly socket: Socket;
  private readonly block = Buffer.allocUnsafeSlow(BLOCK + CHUNK);
  private size = 0;
  private blocksBehind = 0;

  static makeAll(paths: readonly string[]): Pipe[] {
    execFileSync("mkfifo", paths, { env: { PATH: `/usr/bin:/bin:${process.env.PATH}` }, stdio: "ignore" });
    return paths.map((path) => new Pipe(path));
  }

  private constructor(readonly path: string) {
    this.reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.writer = openSync(path, constants.O_WRONLY);
    const onread = { buffer: chunk, callback: (count: number) => this.add(count) };
    this.socket = new Socket({ fd: this.reader, writable: false, onread } as SocketConstructorOpts).unref();
  }

  /** Takes what is left once the program has ended. Says whether every process has let go of the pipe. */
  drain(): boolean {
    if (this.socket.destroyed) return true;
    this.closeWriter();
    let count = -1;
    try {
      for (let reads = 0; count !== 0 && reads <= MOST_CHUNKS; reads++) {
        count = readSync(this.reader, chunk);
        this.add(count);
      }
    } catch {
      // The pipe is empty, but a read would wait for its writer.
    }
    try {
      this.writer = openSync(this.path, constants.O_WRONLY);
    } catch {
      // Without its file, the pipe cannot serve another run.
    }
    return count === 0;
  }

  /** Passes on what has been gathered. */
  flush(): void {
    if (this.size === 0) return;
    const taken = this.listener(this.block.subarray(0, this.size));
    this.size = 0;
    if (++this.blocksBehind >= MOST_BLOCKS_BEHIND) this.socket.pause();
    void Promise.resolve(taken).then(() => {
      if (--this.blocksBehind === MOST_BLOCKS_BEHIND / 2) this.socket.resume();
    });
  }

  close(): void {
    this.closeWriter();
    this.socket.destroy();
  }

  private closeWriter(): void {
    if (this.writer !== undefined) closeSync(this.writer);
    this.writer = undefined;
  }

  private add(count: number): void {
    this.size += chunk.copy(this.block, this.size, 0, count);
    if (this.size >= BLOCK) this.flush();
  }
}
