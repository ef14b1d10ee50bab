import { setTimeout as sleep } from "node:timers/promises";
import type { Dispatcher } from "undici";
import { codeOf, messageOf, withoutPasswords } from "../core/errors.js";
import { type ProxySetting, proxyFor } from "./proxy.js";

/** The pause before each further attempt, in seconds. Each is stretched at random, so that shards spread out. */
const BACK_OFF = [0.25, 0.5, 1, 2, 4];

/** All the pauses together may last this many times as long as one attempt may. */
const WAIT_FACTOR = 3;

/** Faults that are worth another attempt. A refused connection or an unknown host is not: we are offline. */
const TRANSIENT_STATUSES = [408, 425, 429, 500, 502, 503, 504];
const TRANSIENT_CODES = ["ECONNRESET", "EPIPE", "UND_ERR_SOCKET"];

type Fetched =
  | { readonly content: Buffer }
  /** `retryAfter` is there if the fault is transient. It is the seconds that the server asks us to wait, or 0. */
  | { readonly fault: string; readonly retryAfter?: number };

/**
 * Fetches a file of known length, through redirects and any proxy that the environment names, and tries again
 * after a transient fault. `seconds` limits a whole attempt, so a very slow server times out just like one that
 * sends nothing.
 */
export async function download(url: URL, length: number, seconds: number): Promise<Buffer> {
  let secondsLeft = WAIT_FACTOR * seconds;
  for (let attempts = 1; ; attempts++) {
    const result = await fetchOnce(url, length, seconds);
    if ("content" in result) return result.content;

    const { fault, retryAfter } = result;
    const pause = Math.max(retryAfter ?? 0, BACK_OFF[attempts - 1] * (1 + Math.random() / 2));
    if (retryAfter === undefined || attempts > BACK_OFF.length || pause > secondsLeft) {
      const tries = attempts > 1 ? `, at the last of ${attempts} attempts` : "";
      const advice = retryAfter ? `; it asks for a wait of ${Math.ceil(retryAfter)} s` : "";
      throw new Error(`cannot download ${url}: ${fault}${tries}${advice}`);
    }
    secondsLeft -= pause;
    await sleep(pause * 1000);
  }
}

async function fetchOnce(url: URL, length: number, seconds: number): Promise<Fetched> {
  const { Agent, fetch, Pool, ProxyAgent } = await import("undici");
  const signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
  // The signal does not reach a socket that is still connecting, which would keep the process alive.
  const connect: object = { signal };
  let proxy: ProxySetting | undefined;
  // A redirect may lead to another host, so each host gets its own route.
  const route = (origin: string | URL): Dispatcher => {
    proxy = proxyFor(new URL(origin));
    if (!proxy) return new Pool(origin, { connect });
    if (/^socks5?:/i.test(proxy.url)) return new ProxyAgent({ uri: proxy.url, requestTls: connect });
    if (!/^https?:/i.test(proxy.url)) throw new Error("only HTTP and SOCKS 5 proxies can be used");
    // Many proxies tunnel only to port 443, so plain HTTP is not tunnelled.
    return new ProxyAgent({ uri: proxy.url, proxyTunnel: false, proxyTls: connect, requestTls: connect });
  };
  const failed = (cause: string, retryAfter?: number): Fetched => {
    const through =
      proxy && `, through the proxy ${withoutPasswords(proxy.url)} that ${proxy.variable} names`;
    return { fault: cause + (through ?? ""), retryAfter };
  };

  const dispatcher = new Agent({ factory: route });
  const chunks: Uint8Array[] = [];
  let [isAnswered, received] = [false, 0];
  try {
    const { ok, status, statusText, headers, body } = await fetch(url, { dispatcher, signal });
    if (!ok) {
      const wait = TRANSIENT_STATUSES.includes(status)
        ? secondsIn(headers.get("retry-after") ?? "")
        : undefined;
      return failed(`the server answered ${status} ${statusText}`.trim(), wait);
    }
    isAnswered = true;
    for await (const chunk of body ?? []) {
      chunks.push(chunk);
      received += chunk.length;
      if (received > length) return failed("the file is larger than the one with the pinned SHA-256");
    }
    if (received < length) throw new Error("the file is cut off, or is not the one with the pinned SHA-256");
    return { content: Buffer.concat(chunks) };
  } catch (error) {
    const progress = received > 0 && received < length ? ` (${received} of ${length} bytes came)` : "";
    if (signal.aborted) return failed(`timed out after ${seconds} s${progress}`);
    const root = rootCause(error);
    const cause = messageOf(root) || (codeOf(root) ?? "no connection");
    // undici gives a proxy's answer to a tunnel only in the message.
    const tunnelStatus = Number(/^Proxy response \((\d+)\)/.exec(cause)?.[1]);
    // However a body comes to be cut short, the next one may be whole.
    const isTransient =
      isAnswered || TRANSIENT_CODES.includes(codeOf(root) ?? "") || TRANSIENT_STATUSES.includes(tunnelStatus);
    return failed(cause + progress, isTransient ? 0 : undefined);
  } finally {
    await dispatcher.destroy();
  }
}

/** `Retry-After` holds either seconds or a date. Every HTTP date is in GMT, but the asctime form does not say so. */
function secondsIn(retryAfter: string): number {
  const date = retryAfter.replace(/:\d\d \d{4}$/, "$& GMT");
  const seconds = /^[\d.]+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(date) - Date.now()) / 1000;
  return Math.max(seconds || 0, 0);
}

/** `fetch` says only "fetch failed", and keeps the reason further down. */
function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error ? rootCause(error.cause) : error;
}
