import { spawn } from "node:child_process";
import { once } from "node:events";
import { childArguments, newMarks } from "./launcher.js";
import { Supervisor } from "./supervisor.js";

/**
 * Gives the work a supervisor in this process, which saves the start of a second Node. A shell waits on a pipe from
 * us meanwhile. If we are killed, the pipe closes, and the shell starts a supervisor that clears up.
 */
export async function withGuardedSupervisor<Result>(
  work: (supervisor: Supervisor) => Promise<Result>,
): Promise<Result> {
  const supervisor = new Supervisor(newMarks());
  const script = ['read line; exec "$@"', "sh", process.execPath, ...childArguments(supervisor.marks)];
  const guard = spawn("/bin/sh", ["-c", ...script], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
  const ended = once(guard, "exit").catch(() => {});
  try {
    return await work(supervisor);
  } finally {
    await supervisor.close().finally(() => guard.kill("SIGKILL"));
    await ended;
  }
}
