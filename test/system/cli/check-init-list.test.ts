import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtInMechanisms } from "../../../src/mechanisms/index.ts";
import { builtInStrategies } from "../../../strategies/index.ts";
import { folderWith, read, write } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { deviations } from "../support.ts";

const BASELINE = "reports/baseline.json";

async function check(folder, status, ...inputs) {
  const outcome = await deviations(folder, "check", "--workers", "1", ...inputs);
  const said = (outcome.stdout + outcome.stderr).replace(/\s+/g, " ");
  expect(outcome.status, said).toBe(status);
  return said;
}

const namesIn = (folder) => JSON.parse(read(folder, BASELINE)).scenarios.map(({ name }) => name);
const cheap = duel("second-price", { check: ["wbb"] });

test("check fails on a change until it is accepted", async () => {
  const folder = folderWith({ "scenarios/a.json": duel("second-price"), "scenarios/b.json": cheap });
  expect(await check(folder, 2)).toContain("--update");
  await check(folder, 0, "--update");

  write(folder, { "scenarios/a.json": duel("first-price", { expect: { dsic: "holds" } }) });
  const said = await check(folder, 1, "--junit", "out/j.xml", "--markdown", "out/s.md");
  expect(said).toContain(
    "a: dsic It was supported and is now violated. Regret rose: ann's mean from 0 to 25",
  );
  expect(read(folder, "out/j.xml")).toContain(
    '<testsuites name="deviations" tests="3" failures="1" errors="0"',
  );
  expect(read(folder, "out/s.md")).toContain("| a | dsic | changed | It was supported");

  await check(folder, 0, "--update");
  expect(await check(folder, 0)).toContain("not as expected");
});

test("--update loses only what is gone from the paths given, and accepts no failure", async () => {
  const folder = folderWith({ "scenarios/a.json": cheap, "scenarios/b.json": cheap, "more/c.json": cheap });
  await check(folder, 0, "scenarios", "more", "--update");
  const whole = read(folder, BASELINE);
  expect(await check(folder, 0, "scenarios/a.json", "--update")).toContain("Not run: 2 scenarios");
  expect(read(folder, BASELINE)).toBe(whole);

  write(folder, { "other/c.json": cheap, "other/m.mjs": "export default { run() { throw 1; } };" });
  expect(await check(folder, 2, "other", "--update")).toContain('another scenario called "c"');
  write(folder, { "scenarios/b.json": duel("../other/m.mjs"), "scenarios/d.json": cheap });
  await check(folder, 3, "--update", "--junit", "j.xml");
  expect(read(folder, "j.xml")).toMatch(/failures="1" errors="1">.*name="c" [^>]*skipped="1">/s);
  expect(read(folder, BASELINE)).toBe(whole);

  rmSync(join(folder, "scenarios/b.json"));
  rmSync(join(folder, "more"), { recursive: true });
  expect(await check(folder, 1)).toMatch(/d It is new.*b It is gone.*c The folder of/);
  await check(folder, 0, "--update");
  expect(namesIn(folder)).toEqual(["a", "c", "d"]);
});

test("check replaces no file that is not a baseline", async () => {
  const folder = folderWith({ "scenarios/a.json": cheap, "notes.json": "{}" });
  await check(folder, 2, "--update", "--baseline", "notes.json");
  await check(folder, 2, "--update", "--junit", BASELINE);
  expect(read(folder, "notes.json")).toBe("{}");
});

test("init writes nothing if either file is there", async () => {
  const folder = folderWith({ "mine/auction.yaml": "mine" });
  expect(await deviations(folder, "init", "mine")).toMatchObject({ status: 2 });
  expect(readdirSync(join(folder, "mine"))).toEqual(["auction.yaml"]);
  expect(read(folder, "mine/auction.yaml")).toBe("mine");
  expect(await deviations(folder, "init", "mine/auction.yaml/x")).toMatchObject({ status: 2 });
  expect(await deviations(folder, "init", "new/one")).toMatchObject({ status: 0 });
  expect(existsSync(join(folder, "new/one/auction.ts"))).toBe(true);
});

test("list shows every mechanism, strategy and option", async () => {
  const { stdout } = await deviations(folderWith(), "list");
  for (const { name, options } of [
    ...builtInMechanisms,
    ...builtInStrategies,
    { name: "command" },
    { name: "search" },
  ]) {
    const [, section] = stdout.match(new RegExp(`^  ${name}\n((?: {4}.*\n)+)`, "m"));
    for (const key of Object.keys(options?.shape ?? {})) expect(section).toContain(` ${key}: `);
  }
  expect(stdout.replace(/\s+/g, " ")).toContain("high end. Default: 0.5.");
});
