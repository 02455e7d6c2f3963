import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Queue, QueueEvents } from "bullmq";
import { Redis } from "ioredis";
import { afterAll, afterEach, beforeAll, describe, expect, inject, test } from "vitest";
import { digest } from "../../../src/runner/job.ts";
import { loadScenarios } from "../../../src/scenario/load.ts";
import { CHECKOUT, folderWith } from "../../support/files.ts";
import { duel, WATCHED } from "../../support/scenarios.ts";
import { findTool } from "../../tools.ts";
import { deviations, ended, resultsIn, stall, tally, until } from "../processes.ts";
import { HAS_NUMPY, LEANING } from "../python/support.ts";
import { startRedis } from "./server.ts";

const program = findTool("redis-server");

describe.skipIf(!program)("on a real Redis", () => {
  const home = folderWith(WATCHED);
  const bundled = ["continuous-withholding", "withholding-derived-prices"].map(
    (name) => `scenarios/${name}.yaml`,
  );
  const mixed = [home, ...bundled, "--markets", "300", "--seed", "2"];
  const local = {};
  const workers = [];
  let store: Awaited<ReturnType<typeof startRedis>>;
  let redis: Redis;

  /** Each worker has its own copy of the scenario, as on another machine. */
  function worker({ files = WATCHED, env = {}, root = inject("build") } = {}) {
    const paths = files ? [folderWith(files)] : [];
    const flags = ["--redis", store.url, "--workers", "1", "--timeout", "600"];
    workers.push(deviations(["worker", ...flags, ...paths], env, root));
    return workers.at(-1).says("is ready");
  }

  function run(args = [home], out = folderWith()) {
    return Object.assign(deviations(["run", ...args, "--out", out, "--redis", store.url]), { out });
  }

  async function expectResults(handle, expected = local.watched) {
    expect(await ended(handle)).toMatchObject({ status: expected.status });
    expect(resultsIn(handle.out)).toBe(expected.results);
  }

  /** A run whose only worker hangs in the middle of a shard. */
  async function stalledRun(args = [home]) {
    const hang = stall(Math.floor(0.9 * local.runs));
    const stuck = await worker({ env: hang.env });
    return { stuck, running: await run(args).until(hang.reached) };
  }

  const runKeys = async () => (await redis.keys("*")).filter((key) => !key.startsWith("deviations:workers"));

  beforeAll(async () => {
    const runs = tally();
    const onPool = async (args, env) => {
      const out = folderWith();
      const status = await deviations(["run", ...args, "--out", out, "--workers", "1"], env).status;
      return { status, results: resultsIn(out) };
    };
    [store, local.watched, local.mixed] = await Promise.all([
      startRedis(program),
      onPool([home], runs.env),
      onPool(mixed, {}),
    ]);
    local.runs = runs.count();
    redis = new Redis({ ...store.connection, retryStrategy: () => null }).on("error", () => {});
  });

  afterEach(async () => {
    await Promise.all(workers.map((handle) => handle.stop("SIGKILL")));
    expect(
      workers
        .splice(0)
        .map(({ output }) => output)
        .join(),
    ).not.toContain("sesame");
    if (!store.server.over) await redis.flushall();
  });

  afterAll(() => redis.disconnect());

  test("two workers give the pool's bytes to two runs at once, and no key is left", async () => {
    const pair = await Promise.all([worker(), worker()]);
    const runs = [run(), run(mixed)];
    await expectResults(runs[0]);
    await expectResults(runs[1], local.mixed);
    for (const handle of pair) await handle.until(() => /Ended, after [1-9]/.test(handle.output));
    await until(async () => (await runKeys()).length === 0);
    expect(await Promise.all(pair.map((handle) => handle.stop()))).toEqual([0, 0]);
    expect(await redis.keys("*")).toEqual([]);
  });

  test("a worker that is stopped just after a run has ended clears that run's keys", async () => {
    const { stuck, running } = await stalledRun();
    const [id] = await redis.smembers("deviations:offers");
    await running.stop("SIGKILL");
    // Paused, so that it cannot poll between the end of the run and its own.
    stuck.signal("SIGSTOP");
    await redis.multi().del(`deviations:offers:${id}`).srem("deviations:offers", id).exec();
    const stopped = stuck.stop();
    stuck.signal("SIGCONT");
    expect(await stopped).toBe(0);
    expect(await redis.keys("*")).toEqual([]);
  });

  test("--runs gives the pool's bytes", async () => {
    const [flags, out] = [[home, "--runs", "2000"], folderWith()];
    const status = await deviations(["run", ...flags, "--out", out]).status;
    await worker();
    await expectResults(run(flags), { status, results: resultsIn(out) });
  });

  test.skipIf(!HAS_NUMPY)(
    "a Python file gives the pool's bytes, under no other Python than the worker's",
    async () => {
      const files = { "m.py": LEANING, "s.json": duel("./m.py") };
      const [folder, out] = [folderWith(files), folderWith()];
      const status = await deviations(["run", folder, "--out", out]).status;
      await worker({ files });
      await expectResults(run([folder]), { status, results: resultsIn(out) });
      const other = folderWith({ ...files, "s.json": duel({ name: "./m.py", python: "./mine" }) });
      expect((await ended(run([other, "--wait", "2"]))).output).toContain(
        "a scenario that runs ./m.py under ./mine",
      );
    },
  );

  test("a killed worker's shard is redone, and a shard that is delivered twice counts once", async () => {
    const { stuck, running } = await stalledRun();
    const [id] = await redis.smembers("deviations:offers");
    const options = { connection: store.connection, prefix: "deviations" };
    const [queue, events] = [new Queue(id, options), new QueueEvents(id, { ...options, lastEventId: "0" })];
    const deliveries = [];
    events.on("completed", ({ jobId }) => deliveries.push(jobId));
    const [held] = await queue.getActive();
    expect(Object.keys(held.data)).toEqual(["key", "task"]);

    // The run's first shard was done long ago. Its second reply comes while the run waits for the stuck one.
    await queue.add("again", held.data, { jobId: "shard-0", removeOnComplete: true });
    const rescuer = await worker();
    await until(() => deliveries.filter((jobId) => jobId === "shard-0").length === 2);
    expect([running.over, deliveries.includes(held.id)]).toEqual([false, false]);
    await Promise.all([queue.close(), events.close()]);

    await stuck.stop("SIGKILL");
    await expectResults(running);
    expect(rescuer.output).toContain("A shard lost its worker");
  });

  test("workers with other code refuse and say why, and one that matches finishes the run", async () => {
    const root = folderWith();
    for (const part of ["dist", "python", "package.json"]) {
      cpSync(join(inject("build"), part), join(root, part), { recursive: true });
    }
    symlinkSync(join(CHECKOUT, "node_modules"), join(root, "node_modules"));
    const edited = join(root, "dist/src/runner/pool/work.js");
    writeFileSync(edited, `${readFileSync(edited, "utf8")}\nexport const edited = true;\n`);
    const refusers = await Promise.all([
      worker({ root }),
      worker({ files: { ...WATCHED, "price.mjs": "export const price = 0.6;" } }),
      worker({ files: null }),
    ]);
    const reasons = [
      "Install the same version on both",
      "another version of price.mjs",
      "not started with a scenario that runs ./posted.mjs",
    ];
    const [patient, hasty] = [run([home, "--wait", "600"]), run([home, "--wait", "0.1"])];
    expect(await hasty.status).toBe(3);
    for (const [position, reason] of reasons.entries()) {
      expect(hasty.output).toContain(reason);
      await Promise.all([refusers[position].says(reason), patient.says(reason)]);
    }
    await worker();
    await expectResults(patient);
  });

  test("a worker runs nothing that a job alone names, and a run can be interrupted", async () => {
    const { stuck, running } = await stalledRun();
    const [id] = await redis.smembers("deviations:offers");
    const marker = join(folderWith(), "loaded");
    const code = `import fs from "node:fs"; fs.writeFileSync(${JSON.stringify(marker)}, "");`;
    const [{ scenario: permitted }] = loadScenarios([home]);
    const scenario = {
      ...permitted,
      mechanism: { name: join(folderWith({ "x.mjs": code }), "x.mjs"), options: {} },
    };
    await redis.set(`deviations:${id}:scenario:${digest(scenario)}`, JSON.stringify(scenario));
    const task = { stage: "pilot", input: { claims: [], tryExact: false } };
    const queue = new Queue(id, { connection: store.connection, prefix: "deviations" });
    await queue.add("undeclared", { key: digest(scenario), task });
    await queue.add("malformed", { key: digest(permitted), task: { ...task, stage: "constructor" } });
    await queue.add("unknown", { key: digest("nothing"), task });
    await queue.close();
    const other = await worker();
    for (const reason of ["did not declare", "is malformed", "is missing"]) await other.says(reason);
    expect(existsSync(marker)).toBe(false);

    expect(await running.stop("SIGINT")).toBe(130);
    expect(running.output).toContain("with --resume");
    await until(async () => (await runKeys()).length === 0);
    await Promise.all([other.stop(), stuck.says("Ended")]);
    // The stuck worker has dropped its shard, and is free for the rest.
    await expectResults(run([home, "--resume"], running.out));
  });

  test("no workers, or a wrong password, gets a message and status 3", async () => {
    const wrong = store.url.replace("sesame", "sesamoid");
    const [alone, ...denied] = await Promise.all([
      ended(run([home, "--wait", "0.1"])),
      ended(deviations(["run", home, "--out", folderWith(), "--redis", wrong])),
      ended(deviations(["worker", "--redis", wrong])),
    ]);
    expect(alone).toEqual({ status: 3, output: expect.stringContaining("There are no workers on Redis") });
    for (const each of denied)
      expect(each).toEqual({ status: 3, output: expect.stringContaining("WRONGPASS") });
    expect(JSON.stringify([alone, denied])).not.toContain("sesam");
    expect(await redis.keys("*")).toEqual([]);
  });

  test("losing the last worker ends the run, and the pool can resume it", async () => {
    const { stuck, running } = await stalledRun([home, "--wait", "0.1"]);
    await stuck.stop("SIGKILL");
    expect(await running.status).toBe(3);
    expect(running.output).toMatch(/The last worker .* has gone.*with --resume/s);
    const resumed = deviations(["run", home, "--out", running.out, "--resume", "--workers", "1"]);
    await expectResults(Object.assign(resumed, { out: running.out }));
    expect(resumed.output).toContain("Resuming from");
  });

  // Last, as it ends the server.
  test("losing Redis ends the run and the worker, and the checkpoint stays", async () => {
    const { stuck, running } = await stalledRun();
    await store.server.stop("SIGKILL");
    for (const handle of [running, stuck]) {
      expect(await ended(handle)).toEqual({
        status: 3,
        output: expect.stringContaining("Lost Redis at 127.0.0.1"),
      });
    }
    expect(running.output).not.toContain("sesame");
    expect(existsSync(join(running.out, "checkpoint.log"))).toBe(true);
    expect(existsSync(join(running.out, "results.json"))).toBe(false);
  });
});
