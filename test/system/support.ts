// Programs run in a folder of their own, for tests that use the package as people do.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { expect, inject } from "vitest";
import { read } from "../support/files.ts";
import { hasPython } from "../tools.ts";

export const HAS_PYTHON = hasPython();

/** Without what the npm and the vitest that are running these tests have set. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^(npm_(package|lifecycle|config_local_prefix|command)|VITEST|NODE_PATH|GIT_)/.test(key),
  ),
);

export function start(cwd, program, ...inputs) {
  const child = spawn(program, inputs, {
    cwd,
    env: { ...env, NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const heard = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => {
      heard[stream] += text;
    });
  const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) =>
    child.on("error", reject).on("close", (status) => resolve({ status, ...heard })),
  );
  return Object.assign(done, { child });
}

export async function succeed(cwd, program, ...inputs) {
  const { status, stdout, stderr } = await start(cwd, program, ...inputs);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

export function deviations(cwd, ...inputs) {
  return start(cwd, process.execPath, join(inject("build"), "dist/src/cli/main.js"), ...inputs);
}

export function resultsIn(folder) {
  return JSON.parse(read(folder, "reports/results.json"));
}
