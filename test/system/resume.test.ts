import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folderWith } from "../support/files.ts";
import { WATCHED } from "../support/scenarios.ts";
import { deviations, ended, resultsIn, stall, tally } from "./processes.ts";

const home = folderWith(WATCHED);
const run = (out, flags = [], env = {}) =>
  deviations(["run", home, "--out", out, "--workers", "1", "--timeout", "600", ...flags], env);
let unbroken = "";
let allRuns = 0;

beforeAll(async () => {
  const [out, runs] = [folderWith(), tally()];
  expect(await ended(run(out, [], runs.env))).toMatchObject({ status: 0 });
  expect(readdirSync(out)).not.toContain("checkpoint.log");
  [unbroken, allRuns] = [resultsIn(out), runs.count()];
});

/** A run that hangs nine tenths of the way through. */
async function stalledRun(out) {
  const hang = stall(Math.floor(0.9 * allRuns));
  return run(out, [], hang.env).until(hang.reached);
}

test("a killed run resumes to the same bytes, without its finished shards, past a torn line", async () => {
  const out = folderWith();
  const checkpoint = join(out, "checkpoint.log");
  const killed = await stalledRun(out);
  await killed.until(() => existsSync(checkpoint) && readFileSync(checkpoint, "utf8").split("\n").length > 5);
  await killed.stop("SIGKILL");
  appendFileSync(checkpoint, readFileSync(checkpoint, "utf8").trimEnd().split("\n").at(-1).slice(0, -9));

  const before = readFileSync(checkpoint, "utf8");
  const refused = await ended(run(out, ["--resume", "--seed", "other"]));
  expect(refused).toEqual({
    status: 2,
    output: expect.stringContaining('--seed was "1", and is now "other"'),
  });
  expect(readFileSync(checkpoint, "utf8")).toBe(before);

  const runs = tally();
  expect(await ended(run(out, ["--resume"], runs.env))).toMatchObject({
    status: 0,
    output: expect.stringContaining("Resuming from"),
  });
  expect(resultsIn(out)).toBe(unbroken);
  expect(runs.count()).toBeLessThan(0.9 * allRuns);
  expect(existsSync(checkpoint)).toBe(false);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s stops in the middle of a shard, and leaves the last report whole", async (signal, status) => {
  const out = folderWith({ "results.json": "earlier" });
  const stopped = await stalledRun(out);
  expect(await stopped.stop(signal)).toBe(status);
  expect(stopped.output).toMatch(/^Interrupted\. Kept \d+ finished shards .* with --resume\.\n$/);
  expect(resultsIn(out)).toBe("earlier");
  if (signal === "SIGTERM") return;
  expect(await run(out, ["--resume", "--workers", "2"]).status).toBe(0);
  expect(resultsIn(out)).toBe(unbroken);
});

test("an output that cannot be written is reported before any market is run", async () => {
  const [file, runs] = [join(folderWith({ file: "" }), "file"), tally()];
  const { status, output } = await ended(run(join(file, "out"), [], runs.env));
  expect([status, runs.count()]).toEqual([2, 0]);
  expect(output).toContain(`Cannot write to ${join(file, "out")}`);
});

test("bad input that shows only in planning leaves no folder", async () => {
  const [scenarios, parent] = [folderWith(WATCHED), folderWith()];
  writeFileSync(
    join(scenarios, "wrong.yaml"),
    WATCHED["watched.yaml"].replace("./posted.mjs", "first-price"),
  );
  expect(await deviations(["run", scenarios, "--out", join(parent, "a/b"), "--workers", "1"]).status).toBe(2);
  expect(readdirSync(parent)).toEqual([]);
});
