// Processes that a test watches, stalls and signals while they run.
import { spawn } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, inject, vi } from "vitest";
import { CHECKOUT, folderWith } from "../support/files.ts";

const started = [];
afterAll(() => Promise.all(started.map((child) => child.stop("SIGKILL"))));

export function until(condition) {
  return vi.waitUntil(condition, { timeout: 200_000, interval: 20 });
}

export function start(command, args, env = {}) {
  const child = spawn(command, args, { cwd: CHECKOUT, env: { ...process.env, ...env } });
  const handle = {
    output: "",
    over: false,
    status: new Promise((resolve) =>
      child.on("close", (status) => {
        handle.over = true;
        resolve(status);
      }),
    ),
    signal: (signal) => child.kill(signal),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return handle.status;
    },
    /** Fails at once if the process ends first. */
    async until(condition) {
      await until(() => handle.over || condition());
      if (!condition()) throw new Error(`The process ended early:\n${handle.output}`);
      return handle;
    },
    says: (text) => handle.until(() => handle.output.includes(text)),
  };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (handle.output += data));
  started.push(handle);
  return handle;
}

export function deviations(args, env = {}, root = inject("build")) {
  return start(process.execPath, [join(root, "dist/src/cli/main.js"), ...args], env);
}

export async function ended(handle) {
  return { status: await handle.status, output: handle.output };
}

export function resultsIn(out) {
  return readFileSync(join(out, "results.json"), "utf8");
}

/** Counts the plug-in's runs, in thousands. */
export function tally() {
  const file = join(folderWith({ tally: "" }), "tally");
  return { env: { TALLY: file }, count: () => statSync(file).size };
}

/** Makes the plug-in hang in the middle of a shard, after so many thousand runs. */
export function stall(at) {
  const file = join(folderWith(), "stalled");
  return { env: { STALLED: file, STALL_AT: String(at) }, reached: () => existsSync(file) };
}
