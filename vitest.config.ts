import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Many tests wait on processes of their own, so two cores can carry two files.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // The limits only catch hangs. Speed belongs to the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
