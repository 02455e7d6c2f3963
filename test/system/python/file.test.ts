import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { folderWith, read, write } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { deviations, resultsIn, start } from "../support.ts";
import { HAS_NUMPY, LEANING, runPython } from "./support.ts";

describe.skipIf(!HAS_NUMPY)("a Python file", () => {
  test("gets an exact witness, which replays, and may print", async () => {
    const { status, result, folder } = await runPython(LEANING);
    expect([status, result.method, result.claims.wbb.verdict]).toEqual([1, "exact", "proved"]);
    // Ann has 100 and Bo bids 50, so she saves a tenth of 50.
    expect(result.claims.dsic.agents.ann).toEqual({ max: 5, mean: 2.5 });
    expect((await deviations(folder, "replay", "--code", ".", "--out", "again.yaml")).status).toBe(0);
    expect((await deviations(folder, "run", "again.yaml")).status).toBe(1);
  });

  test("is described by the first paragraph of its docstring", async () => {
    const { result } = await runPython(`"""The best bid\nwins.\n\nMore."""\n${LEANING}`);
    expect(result.mechanism.description).toBe("The best bid wins.");
  });

  test("takes options, and is held to a baseline", async () => {
    const { status, folder } = await runPython(LEANING, { lean: 0 });
    expect([status, (await deviations(folder, "check", "s.json", "--update")).status]).toEqual([0, 0]);
    write(folder, { "m.py": LEANING.replace("lean * (", "0.01 * (") });
    expect((await deviations(folder, "check", "s.json")).status).toBe(1);
  });

  test("is hunted with its scenario's options and kind of market", async () => {
    const folder = folderWith({
      "in/m.py": LEANING,
      "in/s.json": duel({ name: "./m.py", lean: 0 }),
      "in/t.json": duel("./m.py"),
    });
    expect(await deviations(folder, "hunt", "in/s.json", "--markets", "25")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("No violation of dsic found in 25 markets"),
    });
    expect((await deviations(folder, "hunt", "in/t.json", "--markets", "25")).status).toBe(1);
    expect(read(folder, "counterexample.yaml")).toContain("mechanism: ./in/m.py");
    expect((await deviations(folder, "run", "counterexample.yaml")).status).toBe(1);
  });

  test("may clear one run at a time, and ask for a seed", async () => {
    const code = `import random
def run(reports, market, fee):
    if "seed" not in market: return {"needs": "seed"}
    lucky = random.Random(market["seed"]).choice(market["agents"])["id"]
    market["agents"].clear()
    return {"allocation": {lucky: ["lot"]}, "payments": {lucky: fee}}`;
    const { result } = await runPython(code, { fee: 3 }, { check: ["wbb"], markets: 4000 });
    expect(result.welfare.surplus).toBe(3);
    // Ann's mean value is 70, and Bo's 50.
    const [low, high] = result.welfare.intervals.mechanism;
    expect([low < 60, high > 60, high - low < 6]).toEqual([true, true, true]);
  });

  test("may hand out chances that sum to 1 only in float32", async () => {
    const code = `import numpy as np
def clear(reports):
    return np.float32([[[0.6], [0.4]]]).repeat(len(reports), 0), np.zeros(reports.shape[:2])`;
    const { result } = await runPython(code);
    expect(result.welfare.mechanism).toBeCloseTo(0.6 * 70 + 0.4 * 50, 4);
  });

  const clearing = (body) => `import numpy as np\ndef clear(reports):\n    ${body}`;
  const NO_TRADE = "return 0 * reports, 0 * reports[:, :, 0]";

  test.each([
    ["a wrong shape", clearing("return reports[:, 0], reports"), /allocation of shape \(\d+, 1\).*m\.py:2/],
    ["one result", clearing("return reports"), /an allocation and payments.*m\.py:2/],
    ["a NaN", clearing("return 0 * reports, np.sqrt(reports[:, :, 0] - 5) * 0"), /payment of NaN.*m\.py:2/],
    ["too much", clearing("return 0 * reports + 0.6, reports[:, :, 0]"), /handed out 1\.2 of lot.*m\.py:2/],
    [
      "a traceback on a lie",
      clearing(`assert reports.max() < 150, "too high"\n    ${NO_TRADE}`),
      /AssertionError: too high \(m\.py:3\).*The run had the reports .*\d{3}/s,
    ],
    [
      "noise",
      clearing("return 0 * reports, np.random.rand(len(reports), 2)"),
      /two different outcomes.*dropout/s,
    ],
    [
      "a price that depends on its batch",
      clearing("return 0 * reports, 0 * reports[:, :, 0] + 5 * len(reports)"),
      /two different batches.*batch normalisation/s,
    ],
    [
      "weights without a seed",
      `${clearing("return 0 * reports, 0 * reports[:, :, 0] + FEE")}\nFEE = np.random.rand()`,
      /two of its processes/,
    ],
    [
      "a NaN from run",
      'def run(reports, market):\n    return {"payments": {"bo": float("nan")}}',
      /NaN.*m\.py:1/,
    ],
  ])("with %s fails, and shows its input", async (_, code, message) => {
    const { status, stderr } = await runPython(code);
    expect(stderr).toMatch(message);
    expect([status, /reports/.test(stderr), stderr.includes(inject("scratch"))]).toEqual([3, true, false]);
  });

  const onALie = (deed) =>
    `import os, sys, time\n${clearing(`if reports.max() > 150:\n        ${deed}\n    ${NO_TRADE}`)}`;

  test.each([
    ["hangs", "time.sleep(600)", /hung, or ran for longer than --timeout allows \(1 s\)/],
    ["exits", 'print("last words", flush=True); os._exit(7)', /exited with status 7.*last words/s],
    [
      "exits and leaves a child",
      "(os.fork() and os._exit(7)) or os.setsid() or time.sleep(20) or os._exit(0)",
      /status 7/,
    ],
  ])("that %s in mid-search fails, and says so", async (_, deed, message) => {
    const { status, stderr } = await runPython(onALie(deed), {}, {}, "--timeout", "1");
    expect([status, stderr]).toEqual([3, expect.stringMatching(message)]);
  });

  test("gives the same results where the system has no named pipes", async () => {
    const [direct, relayed] = await Promise.all(
      ["", "import os\ndel os.mkfifo\n"].map((start) => runPython(start + LEANING)),
    );
    expect(direct.result.claims.dsic.verdict).toBe("violated");
    expect(relayed.result.claims).toEqual(direct.result.claims);
  });

  test.each([
    ["x = (", {}, 3, /failed to load: SyntaxError.*m\.py:1/],
    ["import os\nimport no_such_module", {}, 3, /No module named 'no_such_module' \(m\.py:2\)/],
    ["x = 1", {}, 2, /s\.json:1: .*must define clear\(reports\) or run/],
    [clearing(NO_TRADE), { leen: 1 }, 2, /m\.py:2 must take the reports, and any options.*leen/],
    ["def run(reports):\n    return {}\n", {}, 2, /m\.py:1 must take the reports and the market/],
    [`cost = 0.02\n${clearing(NO_TRADE)}`, {}, 2, /`cost` in .* nanoseconds/],
    [clearing(NO_TRADE), { python: "./no-python" }, 2, /no-python cannot be started/],
  ])("%j with %j does not start", async (code, options, status, message) => {
    expect(await runPython(code, options)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });

  test.skipIf(process.platform === "win32")("runs under the active virtual environment", async () => {
    const folder = folderWith({ "m.py": LEANING, "s.json": duel("./m.py") });
    mkdirSync(join(folder, "env/bin"), { recursive: true });
    writeFileSync(join(folder, "env/bin/python"), '#!/bin/sh\necho >used\nexec python3 "$@"', {
      mode: 0o755,
    });
    const main = join(inject("build"), "dist/src/cli/main.js");
    await start(folder, "env", `VIRTUAL_ENV=${join(folder, "env")}`, process.execPath, main, "run", "s.json");
    expect([read(folder, "used"), resultsIn(folder).scenarios[0].claims.dsic.verdict]).toEqual([
      "\n",
      "violated",
    ]);
  });
});

test("--json prints the results and nothing else", async () => {
  const folder = folderWith({
    "m.mjs": 'console.log("loaded"); export default { run() {} };',
    "s.json": duel("./m.mjs"),
  });
  const { stdout, stderr } = await deviations(folder, "run", "s.json", "--json");
  expect(JSON.parse(stdout)).toEqual(resultsIn(folder));
  expect(stderr).toContain("loaded");
});
