import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const SCRATCH = "test/support/scratch.ts";
const root = fileURLToPath(new URL(".", import.meta.url))
  .replaceAll("\\", "/")
  .replace(/[$()*+.?[\]^{|}]/g, "\\$&");

export default defineConfig({
  test: {
    // Node loads the source itself. Vitest would turn every import into a getter, which slows the hot loops.
    server: { deps: { external: [new RegExp(`${root}(src|strategies)/`)] } },
    execArgv: ["--import", "tsx/esm"],
    // Many tests wait on processes of their own, so two cores can carry two files.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // The limits only catch hangs. Speed belongs to the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: "quick",
          include: ["test/**/*.test.ts"],
          exclude: ["test/system/**"],
          globalSetup: [SCRATCH],
          // Files share a process, so that the engine is loaded and optimised once. Each must undo what it changes.
          isolate: false,
        },
      },
      {
        extends: true,
        test: {
          name: "system",
          include: ["test/system/**/*.test.ts"],
          globalSetup: [SCRATCH, "test/system/build.ts"],
        },
      },
    ],
  },
});
