// Writes travelling-salesman instances, with a city's coordinates on each line: node generate.js FOLDER
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

let state = 1;

/** Draws from 0 to 999, with Park and Miller's generator. */
function draw() {
  state = (48271 * state) % (2 ** 31 - 1);
  return state % 1000;
}

const folder = process.argv[2];
mkdirSync(folder, { recursive: true });
for (const cities of [30, 100, 1000]) {
  const lines = Array.from({ length: cities }, () => `${draw()} ${draw()}\n`);
  writeFileSync(join(folder, `cities-${cities}.txt`), lines.join(""));
}
