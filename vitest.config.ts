import { defineConfig } from "vitest/config";

export default defineConfig({
  // The limits only catch hangs. Speed belongs to the benchmark.
  test: { include: ["test/**/*.test.ts"], testTimeout: 300_000, hookTimeout: 300_000 },
});
