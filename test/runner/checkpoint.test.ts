import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Fault } from "../../src/common/errors.ts";
import { Checkpoint } from "../../src/runner/checkpoint/checkpoint.ts";
import { differences, inputsOf } from "../../src/runner/checkpoint/inputs.ts";
import { DEFAULT_OPTIONS, failureReply } from "../../src/runner/job.ts";
import { runScenarios } from "../../src/runner/run.ts";
import { loadScenarios } from "../../src/scenario/load.ts";
import { folderWith } from "../support/files.ts";
import { WATCHED } from "../support/scenarios.ts";

const FILES = {
  ...WATCHED,
  "bids.csv": "bid\n1\n2\n",
  "watched.yaml": WATCHED["watched.yaml"].replace(
    "{uniform: [0, 1]}",
    "{empirical: {file: bids.csv, column: bid}}",
  ),
};
const inputs = (files = {}, options = {}) =>
  inputsOf(loadScenarios([folderWith({ ...FILES, ...files })]), { ...DEFAULT_OPTIONS, ...options })();
const ORIGINAL = inputs();
const replyTo = (shard) => (shard === "bad" ? failureReply(new Fault("no")) : `{"output":"é ✓ ${shard}"}`);

/** Runs the shards through a checkpoint, and notes those that reached the backend. */
async function attempt(out, shards, { resume = false, given = ORIGINAL } = {}) {
  const [said, computed] = [[], []];
  const checkpoint = await Checkpoint.open(() => given, { out, resume, say: (line) => said.push(line) });
  const backend = checkpoint.around({
    width: 1,
    async run({ task }) {
      computed.push(task);
      return replyTo(task);
    },
  });
  for (const task of shards) expect(await backend.run({ key: "scenario", task })).toBe(replyTo(task));
  return { checkpoint, said, computed };
}

async function unfinished(shards) {
  const out = folderWith();
  (await attempt(out, shards)).checkpoint.keep();
  return out;
}

test("resuming skips exactly the shards that succeeded", async () => {
  const out = await unfinished([1, "bad", 2]);
  expect((await attempt(out, [1, "bad", 2, 3], { resume: true })).computed).toEqual(["bad", 3]);
});

test("a line that is cut anywhere costs its own shard alone, and later lines still count", async () => {
  const out = await unfinished([1, 2]);
  const file = join(out, "checkpoint.log");
  const whole = readFileSync(file);
  for (let end = whole.lastIndexOf("\n", -2); end < whole.length - 1; end++) {
    writeFileSync(file, whole.subarray(0, end));
    for (const expected of [[2, 3], []]) {
      const { computed, checkpoint } = await attempt(out, [1, 2, 3], { resume: true });
      checkpoint.keep();
      expect(computed).toEqual(expected);
    }
  }
});

test("an altered reply is not believed, and an unknown format is refused", async () => {
  const out = await unfinished([1, 2]);
  const file = join(out, "checkpoint.log");
  writeFileSync(file, readFileSync(file, "utf8").replace("✓ 1", "✓ 7"));
  expect((await attempt(out, [1, 2], { resume: true })).computed).toEqual([1]);
  for (const text of ["", "something else\n"]) {
    writeFileSync(file, text);
    await expect(attempt(out, [], { resume: true })).rejects.toThrow("damaged, or in another format");
  }
});

test("with no checkpoint, --resume says so and starts afresh", async () => {
  const { said, computed } = await attempt(folderWith(), [1], { resume: true });
  expect([said, computed]).toEqual([[expect.stringContaining("There is no checkpoint")], [1]]);
});

test("a fresh run of the same inputs computes everything, and loses no kept shard", async () => {
  const out = await unfinished([1, 2]);
  const { said, computed, checkpoint } = await attempt(out, [1, 3]);
  checkpoint.keep();
  expect([said, computed]).toEqual([[expect.stringContaining("--resume would go on from 2")], [1, 3]]);
  expect((await attempt(out, [1, 2, 3], { resume: true })).computed).toEqual([]);
});

test("a fresh run of other inputs sets the old checkpoint aside", async () => {
  const out = await unfinished([1]);
  const { said, checkpoint } = await attempt(out, [2], { given: inputs({}, { seed: "2" }) });
  checkpoint.keep();
  expect(said).toEqual([expect.stringContaining("checkpoint.previous.log")]);
  renameSync(join(out, "checkpoint.previous.log"), join(out, "checkpoint.log"));
  expect((await attempt(out, [1], { resume: true })).computed).toEqual([]);
});

test("bad input takes away the checkpoint and folders that the run made, and no others", async () => {
  const parent = folderWith();
  const { checkpoint } = await attempt(join(parent, "a/b"), [1]);
  await expect.poll(() => checkpoint.onDisk, { timeout: 200_000 }).toBe(true);
  checkpoint.abandon();
  expect(readdirSync(parent)).toEqual([]);
  const out = await unfinished([1]);
  (await attempt(out, [], { resume: true })).checkpoint.abandon();
  expect(readdirSync(out)).toEqual(["checkpoint.log"]);
});

test.each([
  [{ "posted.mjs": `${FILES["posted.mjs"]};` }, {}, "The scenario watched differs in posted.mjs."],
  [{ "price.mjs": "export const price = 1;" }, {}, "The scenario watched differs in price.mjs."],
  [
    { "bids.csv": "bid\n1\n3\n" },
    {},
    "The scenario watched differs in its market (agents, priors or data files).",
  ],
  [{ "watched.yaml": `${FILES["watched.yaml"]}alpha: 0.1` }, {}, "The scenario watched differs in `alpha`."],
  [{ "more.yaml": FILES["watched.yaml"] }, {}, "The scenario more was not in that run."],
  [{}, { markets: 5 }, "--markets was not given, and is now 5."],
  [{}, { method: "exact" }, '--method was "auto", and is now "exact".'],
])("names what differs: %#", (files, options, sentence) => {
  expect(differences(ORIGINAL, inputs(files, options))).toEqual([sentence]);
});

test("the package matters, and the scenarios' place and comments do not", () => {
  expect(differences(ORIGINAL, inputs({ "watched.yaml": `# note\n${FILES["watched.yaml"]}` }))).toEqual([]);
  for (const change of [{ version: "0.0.0" }, { code: "other" }]) {
    const older = { ...ORIGINAL, release: { ...ORIGINAL.release, ...change } };
    expect(differences(older, ORIGINAL)).toEqual([expect.stringContaining("It was made by deviations")]);
  }
});

test("a backend's own failure ends the run, where a task's fails only its scenario", async () => {
  const scenarios = loadScenarios([folderWith(FILES)]);
  const on = (run) => runScenarios(scenarios, DEFAULT_OPTIONS, { width: 1, run });
  await expect(on(() => Promise.reject(new Fault("gone")))).rejects.toThrow("gone");
  expect((await on(async () => replyTo("bad"))).failures).toEqual([{ name: "watched", message: "no" }]);
});
