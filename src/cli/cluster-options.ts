import type { Command } from "commander";
import type { Shard } from "../engine/record-file.js";
import { SHARD } from "../engine/shards.js";
import { addDeclared } from "./options.js";

/** The two ways to spread work over machines. */
export interface ClusterOptions {
  readonly shard?: Shard;
  readonly redis?: string;
}

export function addClusterOptions(command: Command): Command {
  return addDeclared(command, { shard: SHARD }).option(
    "--redis <url>",
    "have the work done by `worker`s of this server",
  );
}
