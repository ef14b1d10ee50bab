import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FLAGS = ["-O3", "--runtime", "stub", "--uncheckedBehavior", "always", "--noAssert"];

/** Each is compiled from `src/<name>/kernel/` to `dist/wasm/<name>.wasm`. */
const KERNELS = {
  packing: { flags: [], finish: inlineCalls },
  ensembles: { flags: ["--enable", "simd", "--importMemory"] },
  formulas: { flags: ["--enable", "simd", "--exportTable"], finish: inlineCalls },
};

/** Puts the kernels in the staging folder. Compiling takes seconds, so one whose source is unchanged is copied. */
export async function buildKernels(staging, hashOf) {
  mkdirSync(join(staging, "wasm"));
  for (const [name, { flags, finish }] of Object.entries(KERNELS)) {
    const [source, output, stampFile] = [
      `src/${name}/kernel`,
      `wasm/${name}.wasm`,
      `wasm/${name}.wasm.stamp`,
    ];
    const stamp = hashOf(source);
    writeFileSync(join(staging, stampFile), stamp);
    const old = [output, stampFile].map((file) => join("dist", file));
    if (old.every(existsSync) && readFileSync(old[1], "utf8") === stamp) {
      copyFileSync(old[0], join(staging, output));
      continue;
    }

    const { default: asc } = await import("assemblyscript/asc");
    const file = join(staging, output);
    const { error } = await asc.main([`${source}/index.ts`, "-o", file, ...FLAGS, ...flags], {
      stderr: process.stderr,
    });
    if (error) throw error;
    if (finish) writeFileSync(file, await finish(readFileSync(file)));
  }
}

/** Node 20 does not inline WebAssembly calls, and the compiler inlines too few. This saves about a fifth. */
async function inlineCalls(binary) {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } =
    binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(150);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  module.optimize();
  return module.emitBinary();
}
