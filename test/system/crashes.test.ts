import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { folderWith, write } from "../support/files.ts";
import { duel } from "../support/scenarios.ts";
import { command, numbersIn, program, survivors } from "./command/support.ts";
import { HEADER, inRun, OVERSIZE, TOO_LARGE } from "./crashes.ts";
import { until } from "./processes.ts";
import { deviations, resultsIn, start, succeed } from "./support.ts";

const built = (path) => join(inject("build"), "dist/src", path);
const KEEN = "The market: ann = 100, bo = 50.";
const KILLED = "its process was killed (SIGKILL), as happens when memory runs out";

describe("files that take their process down", () => {
  const asStrategy = (file) => duel("second-price", { strategies: [file] });
  const asClaim = (file) => duel(command("auction.cjs"), { check: [file] });
  const CASES = {
    oversize: [inRun(OVERSIZE), `The mechanism oversize.mjs failed: ${TOO_LARGE}. ${KEEN}`],
    hoards: [
      inRun("for (const all = []; ; ) all.push(Array(1e5).fill(0.5))"),
      `it ran out of memory. ${KEEN}`,
    ],
    aborts: [inRun("process.abort()"), `it called process.abort (aborts.mjs:6). ${KEEN}`],
    kills: [inRun("process.kill(process.pid)"), `it called process.kill (kills.mjs:6). ${KEEN}`],
    import: [`${HEADER}signal(9);`, `The file ./import.mjs failed to load: ${KILLED}.`],
    prepare: [
      `${HEADER}export default { prepare: () => signal(11), run() {} };`,
      "failed in `prepare`: its process crashed (SIGSEGV). The market: ann = 40 (p 0.5) or 100 (p 0.5), bo = 50.",
    ],
    strategy: [
      `${HEADER}export default { deviations: () => [{ label: "lying", bid: (bid) => bid === 100 ? signal(15) : bid }] };`,
      "The strategy of lying failed for ann: its process was killed (SIGTERM). The market: ann = 100",
      asStrategy,
    ],
    claim: [
      `${HEADER}export default ({ buyers: [ann] }) => ann.type.value([0]) < 100 || signal(9);`,
      `The claim ./claim.mjs failed: ${KILLED}. ${KEEN}`,
      asClaim,
    ],
  };
  const files = Object.entries(CASES).flatMap(([name, [code, , scenario = duel]]) => [
    [`${name}.mjs`, code],
    [`${name}.json`, scenario(`./${name}.mjs`)],
  ]);
  const folder = folderWith({
    ...Object.fromEntries(files),
    "auction.cjs": program(""),
    "a.json": duel("vcg"),
    "sound.mjs": inRun(""),
    "sound.json": duel("./sound.mjs"),
  });
  let outcome: Awaited<ReturnType<typeof start>>;

  beforeAll(async () => {
    const flags = ["--workers", "2", "--timeout", "600"];
    const node = [process.execPath, "--max-old-space-size=200"];
    outcome = await start(folder, ...node, built("cli/main.js"), "run", ".", ...flags);
  });

  test("the status is 3, the other scenarios are kept, and nothing is left running", async () => {
    expect(outcome.status, outcome.stderr).toBe(3);
    expect(resultsIn(folder).scenarios.map(({ name }) => name)).toEqual(["a", "sound"]);
    expect(outcome.stderr).not.toMatch(/Fatal|FATAL|stack trace|0x/);
    await until(() => survivors(folder).length === 0);
  });

  test.each(Object.keys(CASES))("%s", (name) => {
    expect(resultsIn(folder).failures.find((failure) => failure.name === name).message).toContain(
      CASES[name][1],
    );
  });
});

test("a scenario is not blamed for what another left in its process", async () => {
  const folder = folderWith({
    "a.mjs": `${HEADER}globalThis.spoilt = true; export default { run() {} };`,
    "b.mjs": inRun("if (globalThis.spoilt) signal(9)"),
    "a.json": duel("./a.mjs"),
    "b.json": duel("./b.mjs"),
  });
  const { status, stderr } = await deviations(folder, "run", ".", "--workers", "1");
  expect(status, stderr).toBe(0);
  expect(new Set(numbersIn(folder, "pids")).size).toBeGreaterThan(1);
});

test("a timer that hangs between two jobs fails its scenario", async () => {
  const folder = folderWith({ "m.mjs": inRun("setImmediate(sleep)"), "s.json": duel("./m.mjs") });
  const { status, stderr } = await deviations(folder, "run", ".", "--workers", "1", "--timeout", "1");
  expect(stderr).toContain("s: The code that the scenario names failed: it hung in a timer or promise");
  expect(status).toBe(3);
});

test("a scenario is not blamed for another's timer that hangs", async () => {
  const folder = folderWith({
    "a.mjs": `${HEADER}setInterval(() => globalThis.second && sleep(), 1); export default { run() {} };`,
    "b.mjs": inRun("globalThis.second = true"),
    "a.json": duel("./a.mjs"),
    "b.json": duel("./b.mjs"),
  });
  const { status, stderr } = await deviations(folder, "run", ".", "--workers", "1", "--timeout", "1");
  expect(status, stderr).toBe(0);
  expect(new Set(numbersIn(folder, "pids")).size).toBeGreaterThan(1);
});

test("a crash that does not repeat still fails its scenario", async () => {
  const once = `if (!fs.existsSync("crashed")) { fs.writeFileSync("crashed", ""); signal(9); }`;
  const folder = folderWith({ "m.mjs": inRun(once), "s.json": duel("./m.mjs") });
  const { status, stderr } = await deviations(folder, "run", ".", "--workers", "1");
  expect(stderr).toContain(`s: The code that the scenario names failed: ${KILLED}.`);
  expect(status).toBe(3);
});

test("check, hunt and replay report a crash", async () => {
  const paid = `export default { run(_, { buyers: [ann], charge }) { charge(ann, -1); } };`;
  const folder = folderWith({ "m.mjs": paid, "in/s.json": duel("../m.mjs", { check: ["wbb"] }) });
  await deviations(folder, "run", "in", "--workers", "1");
  write(folder, { "m.mjs": `${HEADER}export default { run: () => signal(9) };` });
  const outcomes = await Promise.all([
    deviations(folder, "check", "in", "--update", "--workers", "1"),
    deviations(folder, "hunt", "./m.mjs", "--workers", "1"),
    deviations(folder, "replay", "--code", "in"),
  ]);
  for (const { status, stdout, stderr } of outcomes) {
    expect(stdout + stderr).toContain(`The mechanism m.mjs failed: ${KILLED}. The market: `);
    expect(status).toBe(3);
  }
});

test("what a plug-in prints is passed on whole, and never into --json", async () => {
  const chatty = `for (let line = 0; line < 2000; line++) console.log("out".repeat(30), line); console.error("# err");`;
  const folder = folderWith({ "m.mjs": `${chatty} export default { run() {} };`, "s.json": duel("./m.mjs") });
  const [plain, json] = await Promise.all(
    [[], ["--json", "--out", "json"]].map((flags) =>
      deviations(folder, "run", "s.json", "--workers", "1", ...flags),
    ),
  );
  expect(plain.stdout.match(/out \d+\n/g)).toHaveLength(2000);
  expect(plain.stderr).toBe("# err\n");
  expect(JSON.parse(json.stdout).scenarios).toHaveLength(1);
  expect(json.stderr.match(/out \d+\n/g)).toHaveLength(2000);
});

test.each([
  ["SIGKILL", "alone", null],
  ["SIGINT", "with its group, as by Ctrl-C", 130],
])("no process outlives a run that gets %s %s", async (signal, whom, status) => {
  // Opening a pipe that no one writes to blocks in the kernel, where a thread cannot be stopped.
  const folder = folderWith({
    "m.mjs": inRun(`fs.writeFileSync("blocked", ""); fs.readFileSync("pipe")`),
    "s.json": duel("./m.mjs"),
  });
  spawnSync("mkfifo", [join(folder, "pipe")]);
  const run = spawn(process.execPath, [built("cli/main.js"), "run", ".", "--timeout", "600"], {
    cwd: folder,
    detached: true,
    stdio: "ignore",
  });
  const exit = once(run, "exit");
  await until(() => existsSync(join(folder, "blocked")));
  expect(survivors(folder)).toHaveLength(1);
  process.kill(whom === "alone" ? run.pid : -run.pid, signal);
  expect((await exit)[0]).toBe(status);
  await until(() => survivors(folder).length === 0);
});

/** What a program prints that runs `code`, and then what was started, before and after `closed()`. */
async function startedBy(folder, code) {
  const script = `import { subscribe } from "node:diagnostics_channel";
    const started = [];
    const closed = () => started.push("closed");
    process.on("worker", () => started.push("thread"));
    subscribe("child_process", () => started.push("process"));
    process.on("exit", () => console.log(started.join(" ")));
    ${code}`;
  return succeed(folder, process.execPath, "--input-type=module", "--eval", script);
}

test("analyse() of a plug-in that hangs in prepare starts one process, and its caller ends", async () => {
  const folder = folderWith({
    "m.mjs": `${HEADER}export default { prepare() { for (;;); }, run() {} };`,
    "s.json": duel("./m.mjs"),
  });
  const output = await startedBy(
    folder,
    `const { analyse } = await import(${JSON.stringify(pathToFileURL(built("index.js")))});
    const { failures } = await analyse("s.json", { workers: 2, timeout: 0.1 });
    closed();
    console.log(failures[0].message);`,
  );
  expect(output).toMatch(/failed in `prepare`: it hung.*\nprocess closed\n$/);
  expect(survivors(folder)).toEqual([]);
});
