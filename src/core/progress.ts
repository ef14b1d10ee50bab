/**
 * Hears how far long work has come. `note` names what is being worked on, when that is slow.
 * Work that has several stages names them, and counts each from 0.
 */
export type Progress = (done: number, total: number, note?: string, stage?: string) => void;

/** Hears what the user should know but need not act on. */
export type Warn = (message: string) => void;

/** The options by which a program follows and stops long work. */
export interface Hooks {
  readonly progress?: Progress;
  readonly signal?: AbortSignal;
  /** Hears of options that are ignored, among other things. By default these become warnings of the process. */
  readonly warn?: Warn;
}

export const HOOKS = { progress: "function", signal: "object", warn: "function" } as const;

/** Passes on each message only the first time. */
export function onceEach(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) warn(message);
    said.add(message);
  };
}
