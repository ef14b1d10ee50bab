// Shortens a tour by reversing random parts of it, and accepts a move that lengthens it by less than THRESHOLD.
// It prints the best length whenever that has improved. Without STEPS it never stops.
//   node search.js INSTANCE THRESHOLD SEED [STEPS]
import { readFileSync, writeSync } from "node:fs";

const [threshold, seed, steps = Infinity] = process.argv.slice(3).map(Number);
const lines = readFileSync(process.argv[2], "utf8").trim().split("\n");
const tour = lines.map((line) => line.split(" ").map(Number));

let state = seed;

/** Draws a place in the tour, with Park and Miller's generator. */
function draw() {
  state = (48271 * state) % (2 ** 31 - 1);
  return state % tour.length;
}

function distance(from, to) {
  const [a, b] = [tour[from % tour.length], tour[to % tour.length]];
  return Math.round(Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2));
}

let length = tour.reduce((sum, _, at) => sum + distance(at, at + 1), 0);
let [best, printed] = [length, Infinity];
for (let step = 1; step <= steps; step++) {
  const [i, j] = [draw(), draw()];
  const change = distance(i, j) + distance(i + 1, j + 1) - distance(i, i + 1) - distance(j, j + 1);
  if (i < j && change < threshold) {
    tour.splice(i + 1, j - i, ...tour.slice(i + 1, j + 1).reverse());
    length += change;
    best = Math.min(best, length);
  }
  if (best < printed && (step % 1000 === 0 || step === steps)) {
    writeSync(1, `length ${best}\n`);
    printed = best;
  }
}
