import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Results } from "../src/results/format.ts";

const PRINT_PEAK =
  "data:text/javascript,import { isMainThread } from 'node:worker_threads';" +
  "if (isMainThread) process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

const COMPILED = [process.execPath, "--import", PRINT_PEAK, "dist/src/cli/main.js", "run"];
export const THROUGH_NPM = ["npm", "run", "--silent", "deviations", "--"];

interface Setting {
  command?: string[];
  /** By name: data files to put beside the scenario. */
  files?: Record<string, string>;
}

/** The command from start to exit, on a path or on a scenario given as an object. */
export function timeRun(
  scenario: string | object,
  flags: string[] = [],
  { command = COMPILED, files = {} }: Setting = {},
) {
  const folder = mkdtempSync(join(tmpdir(), "deviations-bench-"));
  try {
    const path = typeof scenario === "string" ? scenario : join(folder, "scenario.json");
    if (typeof scenario !== "string") writeFileSync(path, JSON.stringify(scenario));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const [program, ...inputs] = [...command, path, "--out", folder, ...flags];
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(program, inputs, { encoding: "utf8" });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`The run ended with status ${status}.\n${stdout}${stderr}`);
    const written = readFileSync(join(folder, "results.json"), "utf8");
    const results: Results = JSON.parse(written);
    return {
      seconds,
      megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024,
      resultBytes: Buffer.byteLength(written),
      result: results.scenarios[0],
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** For each piece of work, its figure in each round. They take turns, so that a slow spell falls on all alike. */
export function inTurn(rounds: number, works: readonly (() => number)[]): number[][] {
  const figures = Array.from({ length: rounds }, () => works.map((work) => work()));
  return works.map((_, at) => figures.map((round) => round[at]));
}
