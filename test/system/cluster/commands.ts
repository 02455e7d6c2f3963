// Runs and workers that last for one test, and must never print the password.
import { expect, onTestFinished } from "vitest";
import { folderWith } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { deviations } from "../processes.ts";

function command(args, env) {
  const handle = deviations(args, env);
  onTestFinished(async () => {
    await handle.stop("SIGKILL");
    expect(handle.output).not.toContain("sesam");
  });
  return handle;
}

export function worker(url, args = [], env = {}) {
  return command(["worker", "--redis", url, "--workers", "1", "--timeout", "600", ...args], env).says(
    "is ready",
  );
}

export function run(url, args = [folderWith({ "s.json": duel("vcg", { check: ["dsic"] }) })], env = {}) {
  const out = folderWith();
  return Object.assign(command(["run", "--out", out, "--redis", url, "--wait", "2", ...args], env), { out });
}

export function failure(pattern) {
  return { status: 3, output: expect.stringMatching(pattern) };
}
