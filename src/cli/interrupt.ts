/** Ctrl-C, and what schedulers send, each with the exit status that a shell would report for it. */
const EXIT_STATUSES = { SIGINT: 130, SIGTERM: 143 } as const;

/** A wrapper such as npx passes on a signal that we get too. A repeat within this time is that same signal. */
const ECHO_MS = 500;

/** Whether a signal has stopped the work. `process.exitCode` then holds the status to exit with. */
export function wasInterrupted(): boolean {
  return Object.values(EXIT_STATUSES).some((status) => status === process.exitCode);
}

/**
 * Lets the work answer Ctrl-C and SIGTERM itself, through the abort signal. The exit status is 130 or 143
 * whether it then returns or throws. A second signal ends the process.
 */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of Object.keys(EXIT_STATUSES)) process.off(name, interrupt);
  };
  function interrupt(name: keyof typeof EXIT_STATUSES): void {
    if (controller.signal.aborted) return;
    process.exitCode = EXIT_STATUSES[name];
    setTimeout(stopListening, ECHO_MS).unref();
    controller.abort();
  }
  for (const name of Object.keys(EXIT_STATUSES)) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    if (!controller.signal.aborted) stopListening();
  }
}
