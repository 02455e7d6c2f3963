import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Results } from "../src/results/format.ts";

const PRINT_PEAK =
  "data:text/javascript,import { isMainThread } from 'node:worker_threads';" +
  "if (isMainThread) process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

/** The compiled command, from start to exit, on a path or on a scenario given as an object. */
export function timeRun(scenario: string | object, ...flags: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "deviations-bench-"));
  try {
    const path = typeof scenario === "string" ? scenario : join(folder, "scenario.json");
    if (typeof scenario !== "string") writeFileSync(path, JSON.stringify(scenario));
    const command = ["--import", PRINT_PEAK, "dist/src/cli/main.js", "run", path, "--out", folder, ...flags];
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`The run ended with status ${status}.\n${stdout}${stderr}`);
    const results: Results = JSON.parse(readFileSync(join(folder, "results.json"), "utf8"));
    return {
      seconds,
      megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024,
      result: results.scenarios[0],
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
