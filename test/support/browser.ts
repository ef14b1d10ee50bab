import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
];

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? onPath.find(existsSync);
}

/** Opens the address in an offline Chromium for the length of the test, or skips the test if there is none. */
export async function openPage(context, url) {
  const executablePath = findChromium();
  context.skip(!executablePath, "put chromium on PATH, or name it in CHROMIUM");
  const browser = await chromium.launch({ executablePath, args: QUIET });
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  const [requests, complaints] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("console", (message) => complaints.push(message.text()));
  await page.goto(url);
  return { page, requests, complaints };
}
