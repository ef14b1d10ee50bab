#!/usr/bin/env node
// The binary. It starts `program.ts`, which the build has made into a bundle.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { addressSpaceLimit, memoryCap, NO_RESERVATION, reservesTooMuch } from "../core/address-space.js";

/**
 * By default V8 starts to optimise the kernel after a millisecond of work. That takes 60 ms, and Node waits for it
 * before it exits. With this budget, it starts only on work that will repay it.
 */
const LATE_OPTIMISATION = "--wasm-tiering-budget=100000000";

/**
 * JavaScript is a small part of the work of `evaluate` and `run`. So optimising it early, sharing its small
 * collections among threads and giving it a larger young heap cost more than they save, as does unrolling the
 * kernel's short loops. Other versions of Node have other flags.
 */
const LITTLE_JAVASCRIPT_FLAGS_OF_NODE_20 = [
  "--interrupt-budget=300000",
  "--max-bytecode-size-for-early-opt=0",
  "--no-wasm-loop-unrolling",
  "--no-wasm-loop-peeling",
  "--no-parallel-scavenge",
  "--semi-space-growth-factor=1",
];

/** The modules of Node that the commands with the tightest start-up targets load. */
const NODE_MODULES = new Map([
  ["evaluate", ["crypto", "fs/promises", "os", "timers/promises", "zlib"]],
  ["run", ["child_process", "crypto", "fs/promises", "os", "timers/promises", "zlib"]],
  ["solve", ["child_process", "fs/promises", "os", "timers/promises"]],
]);

/** A code cache suits only the Node that made it. V8's own check lets 20.19 use that of 20.20, and go wrong. */
const RUNTIME = `${process.version}-${process.arch}-${statSync(process.execPath).size}`;

/** Only the build sets this. It is the folder in which to save the code that V8 compiles. */
const SAVE_CACHE_IN = process.env.ENSEMBLE_BPP_SAVE_CODE_CACHE;

const bundles = new Map<string, unknown>();

/** Like `require`, but uses V8's code cache if the build left one for this Node. That halves a short command. */
function loadBundle(path: string): unknown {
  if (bundles.has(path)) return bundles.get(path);
  const filename = join(__dirname, path);
  const source = readFileSync(filename, "latin1");
  // A bundle's first line names its build, so that it is never paired with the cache of another.
  const build = source.slice("// ".length, source.indexOf("\n"));
  const cache = join(SAVE_CACHE_IN ?? __dirname, `${basename(path)}-${build}-${RUNTIME}.cache`);
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(`(function (module, require, __filename) {${source}})`, { filename, cachedData });
  if (SAVE_CACHE_IN) process.on("exit", () => writeFileSync(cache, script.createCachedData()));

  const module = { exports: {} };
  const load = (id: string): unknown => (id.startsWith(".") ? loadBundle(id) : require(id));
  script.runInThisContext()(module, load, filename);
  bundles.set(path, module.exports);
  return module.exports;
}

/** V8 refuses a code cache that was made under other flags, even that of Node's own modules. So order matters. */
function start(args: readonly string[]): void {
  const isTuned =
    ["evaluate", "run"].includes(args[0]) && process.version.startsWith("v20.") && !SAVE_CACHE_IN;
  for (const name of NODE_MODULES.get(args[0]) ?? []) require(`node:${name}`);
  setFlagsFromString(LATE_OPTIMISATION);
  const { runProgram } = loadBundle("./program.js") as typeof import("./program.js");
  if (isTuned) setFlagsFromString(LITTLE_JAVASCRIPT_FLAGS_OF_NODE_20.join(" "));
  void runProgram(args);
}

/** Node takes this flag only as it starts. So the command runs in a second process, which gets our signals. */
function restartWithoutReservation(): void {
  const { spawn }: typeof import("node:child_process") = require("node:child_process");
  // A command may make three WebAssembly memories. Each gets a quarter of the limit, and Node gets the rest.
  const args = [
    NO_RESERVATION,
    memoryCap(addressSpaceLimit() / 4),
    ...process.execArgv,
    ...process.argv.slice(1),
  ];
  const child = spawn(process.execPath, args, { stdio: ["inherit", "inherit", "inherit", "ipc"] });
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
  child.on("exit", (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exitCode = status ?? 1;
  });
}

if (reservesTooMuch()) {
  restartWithoutReservation();
} else {
  if (process.channel && process.execArgv.includes(NO_RESERVATION)) {
    // The second process must not outlive a first that was killed.
    process.on("disconnect", () => process.kill(process.pid, "SIGKILL")).channel?.unref();
  }
  start(process.argv.slice(2));
}
