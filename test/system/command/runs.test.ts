import { expect, test } from "vitest";
import { auction } from "../../support/analyse.ts";
import { folderWith } from "../../support/files.ts";
import { HAS_NUMPY, LEANING } from "../python/support.ts";
import { deviations, resultsIn } from "../support.ts";
import { command, numbersIn, program } from "./support.ts";

const LEANS = `if (a === b && seed === undefined) return { needs: "seed" };
  return sale(batch.market.agents[a >= b ? 0 : 1].id, 0.9 * Math.min(a, b) + 0.1 * Math.max(a, b))`;

test.each([
  ["a command", command("m.cjs"), "m.cjs.batches"],
  ...(HAS_NUMPY ? [["a Python file", "./m.py", "batches"]] : []),
])("%s whose price leans on her bid is caught within 600 runs", async (_, mechanism, tally) => {
  const folder = folderWith({ "m.cjs": program(LEANS), "m.py": LEANING, "s.json": auction(mechanism, 2) });
  const { stderr } = await deviations(folder, "run", "s.json", "--runs", "600");
  const [{ claims, coverage }] = resultsIn(folder).scenarios;
  const { verdict, witness } = claims.dsic;
  const [low, high] = Object.values(witness.types)
    .map(({ value }) => value)
    .sort();
  expect(verdict, stderr).toBe("violated");
  expect(witness.gain).toBeLessThanOrEqual(0.1 * (high - low) + 1e-9);
  expect(numbersIn(folder, tally).reduce((sum, runs) => sum + runs)).toBe(coverage.runs);
  expect(coverage.runs).toBeLessThanOrEqual(600);
});

test("a slow program is told early which flag would shorten its run", async () => {
  const slow = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25)";
  const folder = folderWith({ "m.cjs": program(slow), "s.json": auction(command("m.cjs"), 2) });
  const running = deviations(folder, "run", "s.json");
  running.child.stderr.once("data", () => running.child.kill());
  expect((await running).stderr).toMatch(
    /about \d\d? runs a second, so this may take [\d,]+ minutes.*--runs \d+/,
  );
});
