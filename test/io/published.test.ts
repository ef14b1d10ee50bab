import { createHash } from "node:crypto";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { beforeEach, expect, test, vi } from "vitest";
import { proxyFor } from "../../src/io/proxy.js";
import { defaultSources, obtain } from "../../src/io/published.js";
import { scratch } from "../support/cli.js";
import { listen, NO_PROXIES, proxy, serve } from "../support/server.js";

vi.mock("node:timers/promises", () => ({ setTimeout: vi.fn() }));

const CONTENT = "0123456789";
const PINNED = { name: "a.rar", bytes: 10, sha256: createHash("sha256").update(CONTENT).digest("hex") };

async function get(url, sources = {}) {
  const { content, from } = await obtain(
    { ...PINNED, url },
    { cache: scratch(), offline: false, seconds: 30, ...sources },
  );
  return [content.toString(), from];
}

beforeEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  vi.clearAllMocks();
  for (const name of Object.keys(NO_PROXIES)) vi.stubEnv(name, undefined);
});

test("follows redirects, and undoes the server's compression", async () => {
  const end = await serve((_, response) =>
    response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(CONTENT)),
  );
  const start = await serve((_, response) => response.writeHead(302, { location: end }).end());
  expect(await get(start)).toEqual([CONTENT, "download"]);
});

test.each([
  ["a 404", (response) => response.writeHead(404).end(), "the server answered 404 Not Found"],
  ["a wrong hash", (response) => response.end("9876543210"), `not the pinned ${PINNED.sha256}`],
  ["a short body", (response) => response.end("0123"), "4 of 10 bytes came"],
  ["a long body", (response) => response.write("x".repeat(99)), "larger than the one with the pinned"],
  [
    "a redirect loop",
    (response) => response.writeHead(302, { location: "/" }).end(),
    "redirect count exceeded",
  ],
  [
    "a dropped connection",
    (response) => response.writeHead(200, { "content-length": 10 }).write("0123", () => response.destroy()),
    "other side closed",
  ],
])("names %s", async (_, answer, cause) => {
  await expect(get(await serve((_, response) => answer(response)))).rejects.toThrow(cause);
});

test.each([
  ["before it answers", () => serve(() => {})],
  ["in the body", () => serve((_, response) => response.write("0"))],
  ["in the TLS handshake", async () => `https://${await listen(createServer())}`],
])("gives up on a server that hangs %s", async (_, start) => {
  await expect(get(await start(), { seconds: 0.3 })).rejects.toThrow("timed out after 0.3 s");
});

test("goes through HTTP_PROXY, unless NO_PROXY says not to", async () => {
  const server = await serve((_, response) => response.end(CONTENT));
  const { host } = new URL(server);
  const { url, asked } = await proxy(host);
  vi.stubEnv("HTTP_PROXY", url);
  expect(await get(server)).toEqual([CONTENT, "download"]);
  vi.stubEnv("NO_PROXY", "127.0.0.1");
  vi.stubEnv("no_proxy", "");
  await get(server);
  expect(asked).toEqual([`${server}/`]);
});

test.each([
  ["*", true],
  ["a, .Example.org", true],
  ["*.example.org:443", true],
  ["data.example.org", true],
  ["example.org:80", false],
  ["ample.org", false],
  ["", false],
])("no_proxy=%s exempts data.example.org: %s", (listed, isExempt) => {
  vi.stubEnv("https_proxy", "127.0.0.1:1");
  vi.stubEnv("no_proxy", listed);
  expect(proxyFor(new URL("https://data.example.org/")) === undefined).toBe(isExempt);
});

test("a proxy that cannot be used is named without its password, and matters only on its own route", async () => {
  const server = await serve((_, response) => response.end(CONTENT));
  const host = await listen(createServer());
  vi.stubEnv("https_proxy", `socks4://${host}`);
  expect(await get(server)).toEqual([CONTENT, "download"]);
  vi.stubEnv("http_proxy", `socks4://me:secret@${host}`);
  await expect(get(server)).rejects.toThrow(
    `used, through the proxy socks4://***@${host} that http_proxy names`,
  );
  vi.stubEnv("no_proxy", "127.0.0.1");
  expect(await get(server)).toEqual([CONTENT, "download"]);
});

test("goes through a SOCKS 5 proxy", async () => {
  // It accepts the greeting and the request for a connection, and then plays the server itself.
  const answers = [Buffer.of(5, 0), Buffer.of(5, 0, 0, 1, 127, 0, 0, 1, 0, 0)];
  answers.push(Buffer.from(`HTTP/1.1 200 OK\r\ncontent-length: 10\r\n\r\n${CONTENT}`));
  const socks = createServer((socket) => socket.on("data", () => socket.write(answers.shift())));
  vi.stubEnv("http_proxy", `socks5h://${await listen(socks)}`);
  expect(await get(await serve((_, response) => response.writeHead(404).end()))).toEqual([
    CONTENT,
    "download",
  ]);
});

/** A server that gives the answers in turn, and then the file. */
function flaky(...answers) {
  return serve((_, response) => (answers.shift() ?? (() => response.end(CONTENT)))(response));
}

const busy = (status, after) => (response) =>
  response.writeHead(status, after && { "retry-after": after }).end();

test("tries again after a fault that may pass, backing off or waiting as long as it is asked to", async () => {
  const dropped = (response) => response.destroy();
  const inAMinute = new Date(Date.now() + 60_000).toUTCString();
  const server = await flaky(busy(503), dropped, busy(429, "7"), busy(503, inAMinute));
  expect(await get(server)).toEqual([CONTENT, "download"]);
  const [first, second, third, fourth] = vi.mocked(sleep).mock.calls.map(([milliseconds]) => milliseconds);
  expect(second).toBeGreaterThan(first);
  expect(third).toBe(7000);
  expect(fourth).toBeGreaterThan(30_000);
});

const raw = (headers, body) => (response) =>
  response.socket.end(
    Buffer.concat([Buffer.from(`HTTP/1.1 200 OK\r\n${headers}\r\n\r\n`), Buffer.from(body)]),
  );

test.each([
  ["ends early in good order", (response) => response.end("0123")],
  ["is empty", (response) => response.end()],
  ["ends with its connection", raw("connection: close", "0123")],
  ["is shorter than it declares", raw("content-length: 10", "0123")],
  [
    "is shorter than it declares, on a closing connection",
    raw("connection: close\r\ncontent-length: 10", "0123"),
  ],
  ["stops inside a chunk", raw("transfer-encoding: chunked", "a\r\n0123")],
  [
    "stops inside its compression",
    raw("connection: close\r\ncontent-encoding: gzip", gzipSync(CONTENT).subarray(0, 14)),
  ],
])("tries again after a body that %s", async (_, cutShort) => {
  expect(await get(await flaky(cutShort))).toEqual([CONTENT, "download"]);
  expect(sleep).toHaveBeenCalledOnce();
});

// The three forms of RFC 9110, section 5.6.7.
test.each(["Sun, 06 Nov 1994 08:49:37 GMT", "Sunday, 06-Nov-94 08:49:37 GMT", "Sun Nov  6 08:49:37 1994"])(
  "reads Retry-After: %s in GMT, whatever the local zone",
  async (date) => {
    vi.spyOn(Date, "now").mockReturnValue(Date.UTC(1994, 10, 6, 8, 49, 30));
    for (const zone of ["America/Los_Angeles", "Asia/Tokyo"]) {
      vi.stubEnv("TZ", zone);
      expect(new Date().getTimezoneOffset()).not.toBe(0);
      await get(await flaky(busy(503, date)));
    }
    expect(vi.mocked(sleep).mock.calls).toEqual([[7000], [7000]]);
  },
);

test("gives up after six attempts, or at once on a 404 or a wait that is too long", async () => {
  await expect(get(await flaky(...Array(6).fill(busy(502))))).rejects.toThrow("the last of 6 attempts");
  await expect(get(await flaky(busy(404)))).rejects.toThrow("404");
  await expect(get(await flaky(busy(429, "3600")))).rejects.toThrow("it asks for a wait of 3600 s");
});

test("asks HTTPS_PROXY, even one with no scheme, for an https address, and reports its refusal", async () => {
  const host = await listen(createServer());
  const { url, asked } = await proxy();
  vi.stubEnv("HTTPS_PROXY", url.replace("http://", ""));
  await expect(get(`https://${host}`)).rejects.toThrow(/Proxy response \(403\).* that HTTPS_PROXY names/);
  expect(asked).toEqual([host]);
});

test("prefers a folder to the cache, and the cache to the network", async () => {
  const requests = [];
  const server = await serve(({ url }, response) => requests.push(url) && response.end(CONTENT));
  const [good, bad] = [scratch({ "a.rar": CONTENT }), scratch({ "a.rar": "damaged" })];

  expect(await get(server, { mirror: good, cache: good })).toEqual([CONTENT, "folder"]);
  expect(await get(server, { mirror: scratch(), cache: good })).toEqual([CONTENT, "cache"]);
  await expect(get(server, { mirror: bad, cache: good })).rejects.toThrow("its SHA-256 is");
  await expect(get(server, { mirror: scratch() })).rejects.toThrow("which holds no a.rar");
  await expect(get(server, { mirror: server, offline: true })).rejects.toThrow("offline");
  expect(requests).toEqual([]);

  expect(await get(server, { mirror: `${server}/data`, cache: bad })).toEqual([CONTENT, "download"]);
  expect(requests).toEqual(["/data/a.rar"]);
});

test.each([
  ["1", true],
  ["true", true],
  ["0", false],
  ["", false],
])("ENSEMBLE_BPP_OFFLINE=%s", (value, offline) => {
  vi.stubEnv("ENSEMBLE_BPP_OFFLINE", value);
  expect(defaultSources().offline).toBe(offline);
});
