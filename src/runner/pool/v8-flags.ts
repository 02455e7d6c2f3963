// A flag is the whole process's, so only the command and a pool's child set them, and never a program that uses the library.
import { setFlagsFromString } from "node:v8";

/**
 * Node 20 has no middle tier, and each thread compiles the engine for itself, which is a third of a short run. These
 * make that cheaper. Its inlined `map` also gives arrays of another kind than the plain one, which discards code.
 * A short run does not repay the usual amount of inlining, and a `long` one repays twice that.
 */
export function tuneCompiler(long: boolean): void {
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--no-turbo-inline-array-builtins");
  setFlagsFromString("--no-turbo-loop-peeling");
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${long ? 2000 : 300}`);
}

/**
 * Unpacking long data starts a full collection in a worker. If the engine starts meanwhile, V8 takes its objects for
 * long-lived ones, and piles up 100 MB of them.
 */
export function prepareHeapForLongData(): void {
  setFlagsFromString("--no-allocation-site-pretenuring");
}
