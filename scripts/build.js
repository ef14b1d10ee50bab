// Builds dist/ from source. npm 10 runs this before every `npx` in a clone, often in many jobs at once. So a
// build that is up to date is left alone, and a new one replaces each file in one step, never leaving a gap.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";

/** Holds the hash of what the build was made from. It is written last. */
const STAMP = join("dist", "build.stamp");

function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return entries.map((entry) => relative(folder, join(entry.parentPath, entry.name))).sort();
}

/** The hash of the files and folders, and of the locked versions of the tools. */
function hashOf(...folders) {
  const files = folders.flatMap((folder) => filesIn(folder).map((name) => join(folder, name)));
  files.push(...["package.json", "package-lock.json", "tsconfig.json"].filter(existsSync));
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

async function build(stamp) {
  const { buildKernels } = await import("./build-kernels.js");
  const { bundle, cacheCode } = await import("./bundle.js");
  const staging = mkdtempSync(".build-");
  process.on("exit", () => rmSync(staging, { recursive: true, force: true }));
  const install = () => {
    // The binary comes last, so that whoever finds it finds all that it needs.
    const names = filesIn(staging).sort((a, b) => a.endsWith("main.js") - b.endsWith("main.js"));
    for (const name of names) {
      mkdirSync(dirname(join("dist", name)), { recursive: true });
      renameSync(join(staging, name), join("dist", name));
    }
    return names;
  };

  const tsc = ["node_modules/typescript/bin/tsc", "--outDir", staging];
  if (spawnSync(process.execPath, tsc, { stdio: "inherit" }).status !== 0) process.exit(1);
  await buildKernels(staging, (folder) => hashOf(folder, "scripts"));
  await bundle(staging, stamp);
  const built = install();
  cacheCode(staging);
  built.push(...install());

  for (const name of filesIn("dist")) {
    if (!built.includes(name) && !name.endsWith("build.stamp")) rmSync(join("dist", name), { force: true });
  }
  writeFileSync(STAMP, stamp);
}

const stamp = hashOf("src", "scripts");
const isCurrent = [STAMP, "dist/cli/main.js"].every(existsSync) && readFileSync(STAMP, "utf8") === stamp;
if (!isCurrent) await build(stamp);
