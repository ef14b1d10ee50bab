// The script of a supervisor in a process of its own. It outlives a killed parent, and so can clear up after it.
// Started with no channel to a parent, it only clears up.
import { messageOf } from "../../core/errors.js";
import { SHUTDOWN_SIGNALS, Supervisor } from "./supervisor.js";
import type { Request, SupervisorReply } from "./supervisor-process.js";

const supervisor = new Supervisor(JSON.parse(process.argv[2]));
let isClosing = false;

async function close(): Promise<void> {
  isClosing = true;
  await supervisor.close();
  if (process.connected) process.disconnect();
}

/** Resolves when the message has left. The callback also takes the error if the parent has just died. */
function reply(message: SupervisorReply): Promise<unknown> {
  return new Promise((sent) => (isClosing ? sent(null) : process.send?.(message, sent)));
}

// After nearly every run we signal a group that has already gone. That throws, and stack traces are slow to make.
Error.stackTraceLimit = 0;
// Under its own name it survives `killall node`, and still clears up.
process.title = "run-supervisor";
for (const event of ["disconnect", ...SHUTDOWN_SIGNALS]) process.on(event, close);
process.on("message", ({ id, launch }: Request) => {
  supervisor
    .run(launch, (stream, bytes) => reply({ id, stream, bytes }))
    .then(
      (ending) => reply({ id, ending }),
      (error) => reply({ id, fault: messageOf(error) }),
    );
});
if (!process.connected) void close();
