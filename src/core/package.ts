import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { withCure } from "./address-space.js";

/** The path of a file that ships with the package. It is the same from `src/` and from `dist/`. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export const VERSION: string = JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;

/** Starts the WebAssembly that the build made from `src/<name>/kernel/`, and returns its exports. */
export function loadKernel<Exports>(name: string, imports: WebAssembly.Imports): Exports {
  const module = new WebAssembly.Module(readFileSync(packageFile(`dist/wasm/${name}.wasm`)));
  // With assertions off, AssemblyScript aborts only when it cannot allocate.
  function abort(): never {
    throw new Error(`the ${name} kernel ran out of memory`);
  }
  try {
    return new WebAssembly.Instance(module, { env: { abort }, ...imports }).exports as Exports;
  } catch (error) {
    throw withCure(error);
  }
}
