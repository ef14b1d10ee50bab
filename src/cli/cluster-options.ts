import type { Command } from "commander";
import { InputError } from "../core/errors.js";
import type { Address } from "../engine/queue/connection.js";
import type { Shard } from "../engine/record-file.js";
import { SHARD } from "../engine/shards.js";
import { defaultSources } from "../io/published.js";
import type { CommonOptions } from "./options.js";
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

const FORM = "redis://[[user]:password@]host[:port][/db], with any / ? # % in the password percent-encoded";

/** Checks the text of `--redis`. Commander is not left to do it, as it would echo the password. */
export function redisAddress(text: string, options: Pick<CommonOptions, "offline">): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !isWellFormed(url)) throw new InputError(`--redis expects ${FORM}`);
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (!isLocal && (options.offline || defaultSources().offline)) {
    throw new InputError(`Redis at ${url.host} needs the network; drop --offline and ENSEMBLE_BPP_OFFLINE`);
  }
  return { url: url.href, host: url.host };
}

/** A bare / ? or # in a password would make its start pass for the host, and so be shown. */
function isWellFormed({ protocol, hostname, pathname, search, hash, href }: URL): boolean {
  const hasStrayMark =
    !/^(\/\d*)?$/.test(pathname) || `${search}${hash}`.includes("@") || /%(?![\da-f]{2})/i.test(href);
  return /^rediss?:$/.test(protocol) && hostname !== "" && !hasStrayMark;
}
