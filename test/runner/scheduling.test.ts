import { setImmediate as tick } from "node:timers/promises";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { runAll } from "../../src/engine/tasks/executor.ts";
import { DEFAULT_OPTIONS } from "../../src/runner/job.ts";
import work from "../../src/runner/pool/work.ts";
import { runScenarios } from "../../src/runner/run.ts";
import { parseScenario } from "../../src/scenario/load.ts";
import { analyseWith, auction, doubleAuction, executorOf, scenarioOf } from "../support/analyse.ts";
import { CHECKOUT } from "../support/files.ts";

test("a stage takes up workers that come free on the way", async () => {
  const seen: number[] = [];
  let running = 0;
  const executor = {
    width: 1,
    async run({ input }) {
      seen.push(++running);
      await tick();
      if (input === 1) executor.width = 3;
      running--;
      return 10 * input;
    },
  };
  expect(await runAll(executor, "profiles", [0, 1, 2, 3, 4, 5])).toEqual([0, 10, 20, 30, 40, 50]);
  expect(seen.slice(0, 5)).toEqual([1, 1, 1, 2, 3]);
});

test("a scenario keeps to one worker while another waits, and the last has them all", async () => {
  const scenarios = ["first", "second", "third"].flatMap((name, at) =>
    parseScenario(auction("second-price", 2, undefined, { name, check: ["dsic"], markets: 200 * 3 ** at })),
  );
  const running = new Map<string, number>();
  const most = { whileWaiting: 0, last: 0 };
  const backend = {
    width: 2,
    async run(job) {
      const { name } = job.scenario;
      if (job.task.stage !== "pilot") running.set(name, (running.get(name) ?? 0) + 1);
      const key = running.has("third") ? "last" : "whileWaiting";
      most[key] = Math.max(most[key], running.get(name) ?? 0);
      await tick();
      const reply = await work({ ...job, task: JSON.stringify(job.task) });
      if (job.task.stage !== "pilot") running.set(name, running.get(name) - 1);
      return reply;
    },
    close: async () => {},
  };
  const results = await runScenarios(scenarios, DEFAULT_OPTIONS, backend);
  expect(results.scenarios).toHaveLength(3);
  expect(most).toEqual({ whileWaiting: 1, last: 2 });
});

test("a long run's edge cases are one shard, with markets left to keep the other workers busy", async () => {
  const strategies = [{ name: "scale", factors: [0.5, 0.8, 0.9, 1.1, 1.25] }];
  const { scenario } = scenarioOf(doubleAuction("mcafee", 10, undefined, { check: ["dsic"], strategies }));
  const executor = await executorOf(scenario);
  const shards = [];
  const run = (task) => {
    if (task.stage === "profiles") shards.push(task.input);
    return executor.run(task);
  };
  const { coverage } = await analyseWith({ ...executor, run }, scenario, { markets: 100_000 });
  const isEdges = ({ source }) => source.kind === "edges";
  expect(shards.filter(isEdges)).toMatchObject([{ from: 0, to: 2000 }]);
  expect(shards.findIndex(isEdges)).toBeGreaterThan(shards.length / 2);
  expect(shards.at(-1)).toMatchObject({ source: { kind: "sampled" }, to: 100_000 });
  expect(coverage.searched).toBe(100_000);
});

test("the command can start its threads before it has loaded the engine or zod", async () => {
  const { metafile } = await build({
    absWorkingDir: CHECKOUT,
    entryPoints: ["src/cli/run.ts"],
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    write: false,
    metafile: true,
  });
  const loaded = new Set(["src/cli/run.ts"]);
  for (const file of loaded)
    for (const { path, kind } of metafile.inputs[file]?.imports ?? [])
      if (kind === "import-statement") loaded.add(path);
  expect(loaded).toContain("piscina");
  expect([...loaded].filter((path) => /^(zod|src\/(engine|market|search))/.test(path))).toEqual([]);
});
