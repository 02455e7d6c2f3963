// The released files, commands and flags, through the command itself.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import {
  CHOICES,
  FIXTURES,
  FLAGS,
  INTERRUPTED,
  MECHANISMS,
  STORED,
  STRATEGIES,
} from "../release/released.ts";
import { folderWith, read } from "../support/files.ts";
import { deviations } from "./support.ts";

async function inCopy(status, ...inputs) {
  const folder = folderWith();
  cpSync(FIXTURES, folder, { recursive: true });
  const outcome = await deviations(folder, ...inputs);
  expect(outcome.status, outcome.stdout + outcome.stderr).toBe(status);
  return { folder, ...outcome };
}

test.each(Object.entries(FLAGS))("%s keeps its flags and their choices", async (command, flags) => {
  const { stdout } = await inCopy(0, command, "--help");
  expect(stdout).toContain(`Usage: deviations ${command} `);
  expect(stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)).toEqual(expect.arrayContaining(flags));
  for (const choice of CHOICES[command] ?? []) expect(stdout).toContain(`"${choice}"`);
});

test.each(["--version", "-V"])("%s prints a version", async (flag) => {
  expect((await inCopy(0, flag)).stdout).toMatch(/^\d+\.\d+\.\d+/);
});

test("list still has the released mechanisms and strategies", async () => {
  const { stdout } = await inCopy(0, "list");
  expect(stdout.match(/(?<=^ {2})\S+$/gm)).toEqual(expect.arrayContaining([...MECHANISMS, ...STRATEGIES]));
});

test("check passes against the released baseline", async () => {
  await inCopy(0, "check", "--baseline", "baseline.json", "--workers", "1");
});

test("report redraws the released results", async () => {
  const { folder } = await inCopy(0, "report", "results.json", "--out", "again");
  for (const { name } of STORED.scenarios) expect(read(folder, "again/index.html")).toContain(name);
});

test.each([
  ["withholding", "2.25"],
  ["plug-ins", "15"],
  ["command", "6"],
])("replay plays the released witness of %s again", async (name, gain) => {
  const { stdout } = await inCopy(
    0,
    "replay",
    "results.json",
    "--scenario",
    name,
    "--full",
    "--code",
    "scenarios",
  );
  expect(stdout).toContain(` = ${gain}\n`);
});

test("--resume refuses the released checkpoint, says why, and keeps it", async () => {
  const { file, markets } = INTERRUPTED;
  const { folder, stderr } = await inCopy(
    2,
    "run",
    file,
    "--markets",
    `${markets}`,
    "--out",
    ".",
    "--resume",
  );
  expect(stderr).toContain("made by deviations 0.1.0");
  expect(read(folder, "checkpoint.log")).toBe(read(FIXTURES, "checkpoint.log"));
});
