// Randomness that a command draws once in each process.
import { expect, test } from "vitest";
import { folderWith } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { deviations, HAS_PYTHON } from "../support.ts";
import { command, numbersIn, program, survivors } from "./support.ts";

const OWN = /it has randomness of its own.*\nIt was sent: {"reports"/;
/** Stands in for a draw, so that these tests cannot fail by chance. */
const NTH = `const nth = fs.readFileSync("pids", "utf8").split("\\n").indexOf(String(process.pid))`;
const ONE_RUN = { buyers: [{ id: "ann", prior: { value: 1 } }], check: ["wbb"] };

async function outcomeOf(code, rest, workers = "1") {
  const folder = folderWith({ "m.cjs": code, "s.json": duel(command("m.cjs"), rest) });
  const outcome = await deviations(folder, "run", ".", "--workers", workers);
  await expect.poll(() => survivors(folder), { timeout: 120_000 }).toEqual([]);
  return { ...outcome, started: numbersIn(folder, "pids").length };
}

test.each(["1", "3"])("shows in a scenario of one run, on %s workers", async (workers) => {
  const { status, stderr } = await outcomeOf(program(`return sale("ann", process.pid)`), ONE_RUN, workers);
  expect(stderr).toMatch(OWN);
  expect(status).toBe(3);
});

test("shows when the first few processes agree", async () => {
  const { stderr } = await outcomeOf(program(`return sale("ann", +(nth === 4))`, undefined, NTH), ONE_RUN);
  expect(stderr).toMatch(OWN);
});

test("shows when it only breaks ties", async () => {
  const auction = `return sale(a > b || (a === b && nth % 2 === 0) ? "ann" : "bo", Math.min(a, b))`;
  const buyers = ["ann", "bo"].map((id) => ({ id, prior: { value: { discrete: { values: [1, 2, 3] } } } }));
  const { stderr } = await outcomeOf(program(auction, undefined, NTH), { buyers });
  expect(stderr).toMatch(OWN);
});

test("a program that is slow to start is started only twice more", async () => {
  const slow = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000)";
  const { status, started } = await outcomeOf(program("", undefined, slow), ONE_RUN);
  expect([status, started]).toEqual([0, 3]);
});

test.skipIf(!HAS_PYTHON)("the order of a Python set shows (needs python3)", async () => {
  const items = [..."abcdefgh"];
  const folder = folderWith({
    "m.py": `import json, sys
for line in sys.stdin:
    batch = json.loads(line)
    item = set(batch["market"]["items"]).pop()
    print(json.dumps([{"allocation": {"ann": [item]}} for _ in batch["runs"]]), flush=True)
`,
    // -E ignores a PYTHONHASHSEED in the environment.
    "s.json": duel({ command: ["python3", "-E", "m.py"] }, { ...ONE_RUN, items }),
  });
  const { status, stderr } = await deviations(folder, "run", ".");
  expect(stderr).toMatch(OWN);
  expect(status).toBe(3);
});
