// The pool itself, from source.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { analyse } from "../../src/index.ts";
import { Pool } from "../../src/runner/pool/pool.ts";
import { Threads } from "../../src/runner/pool/threads.ts";
import { assign } from "../../src/runner/run.ts";
import { parseScenario } from "../../src/scenario/load.ts";
import { folderWith } from "../support/files.ts";
import { duel } from "../support/scenarios.ts";
import { survivors } from "./command/support.ts";
import { HEADER, inRun } from "./crashes.ts";
import { until } from "./processes.ts";

const started = [];
const note = (thing) => started.push(thing);
beforeEach(() => {
  started.length = 0;
  subscribe("worker_threads", note);
  subscribe("child_process", note);
});
afterEach(() => {
  unsubscribe("worker_threads", note);
  unsubscribe("child_process", note);
});

function jobFor(mechanism, folder) {
  const [{ scenario }] = parseScenario(duel(mechanism), folder);
  return { ...assign(scenario, folder), task: { stage: "pilot", input: { claims: [], tryExact: true } } };
}

test("analyse() lists a crash as a failure", async () => {
  const { failures } = await analyse(duel("./m.mjs"), {
    folder: folderWith({ "m.mjs": inRun("signal(11)") }),
  });
  expect(failures[0].message).toBe(
    "The mechanism m.mjs failed: its process crashed (SIGSEGV). The market: ann = 100, bo = 50.",
  );
});

test("a closed pool starts nothing for the jobs that were running, waiting or yet to come", async () => {
  const folder = folderWith({ "m.mjs": `${HEADER}sleep();` });
  const pool = new Pool({ workers: 1, timeout: 600 });
  const refusal = (mechanism) => pool.run(jobFor(mechanism, folder)).catch(({ message }) => message);
  const jobs = [refusal("./m.mjs"), refusal("./m.mjs"), refusal("vcg")];
  await until(() => existsSync(join(folder, "pids")));
  await pool.close();
  pool.startThreads();
  expect(await Promise.all([...jobs, refusal("vcg")])).toEqual(Array(4).fill("The workers were stopped."));
  expect(started).toHaveLength(1);
  expect(survivors(folder)).toEqual([]);
});

test("with a worker for each core, the last one is still used", async () => {
  const folder = folderWith({ "m.mjs": `${HEADER}sleep();` });
  const pool = new Pool({ timeout: 600 });
  const jobs = Array.from({ length: pool.width + 1 }, () =>
    pool.run(jobFor("./m.mjs", folder)).catch(() => {}),
  );
  await until(() => started.length >= pool.width);
  await pool.close();
  await Promise.all(jobs);
  expect(started).toHaveLength(availableParallelism());
});

test("for a long run, no worker is held back", async () => {
  const folder = folderWith({ "m.mjs": `${HEADER}sleep();` });
  const pool = new Pool({ timeout: 600 });
  pool.useAllWorkers();
  // With the clock stopped, one that was held back would never start.
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  const jobs = Array.from({ length: pool.width + 1 }, () =>
    pool.run(jobFor("./m.mjs", folder)).catch(() => {}),
  );
  vi.useRealTimers();
  await until(() => started.length >= pool.width);
  await pool.close();
  await Promise.all(jobs);
  expect(started).toHaveLength(availableParallelism());
});

test("a thread that ends after the others were closed is not replaced", async () => {
  const threads = new Threads(1, 10);
  const [{ worker }] = started;
  // As when it is slow to stop: piscina has let it go before closing, and so does not wait for it.
  const terminate = worker.terminate.bind(worker);
  worker.terminate = () => {};
  worker.emit("error", new Error("out of memory"));
  await threads.close();
  const before = started.length;
  await Promise.all([once(worker, "exit"), terminate()]);
  expect(started).toHaveLength(before);
});
