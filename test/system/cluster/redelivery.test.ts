import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MOST_REDELIVERIES } from "../../../src/runner/cluster/protocol.ts";
import { folderWith } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { findTool } from "../../tools.ts";
import { resultsIn, until } from "../processes.ts";
import { run, worker } from "./commands.ts";
import { ownRedis } from "./server.ts";

const program = findTool("redis-server");

/** Notes its role in the worker's log. Then it waits, if the worker's HOLD names that role. */
const PLUG_IN = `import { appendFileSync } from "node:fs";
const { LOG, HOLD } = process.env;
export default { name: "held", claims: [], run(_, { buyers }) {
  const role = buyers.length === 1 ? "deadly" : "harmless";
  appendFileSync(LOG, role + "\\n");
  while (HOLD.includes(role)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
} };`;

const scenario = (name, buyers) => ({
  ...duel("./m.mjs", { name, check: ["wbb"] }),
  buyers: duel("").buyers.slice(0, buyers),
});

describe.skipIf(!program)("a shard whose workers end", () => {
  async function cluster(files) {
    const [{ url, admin }, home] = [await ownRedis(program), folderWith({ "m.mjs": PLUG_IN, ...files })];
    async function addWorker(hold, threads = "2") {
      const LOG = join(folderWith(), "log");
      const handle = await worker(url, [home, "--workers", threads], { LOG, HOLD: hold });
      const begun = (role) => existsSync(LOG) && readFileSync(LOG, "utf8").includes(role);
      return { ...handle, begun, begins: (role) => handle.until(() => begun(role)) };
    }
    /** Spares the test the wait for the locks to lapse. */
    async function end(handle, signal) {
      await handle.stop(signal);
      await admin.del("none", ...(await admin.keys("deviations:*:lock")));
    }
    return { start: () => run(url, [home, "--wait", "600"]), addWorker, end, admin };
  }

  test("fails its own scenario after two of them, and not that of the shard beside it", async () => {
    const files = { "a.json": scenario("deadly", 1), "b.json": scenario("harmless", 2) };
    const { start, addWorker, end } = await cluster(files);
    const first = await addWorker("deadly harmless");
    const running = start();
    await Promise.all([first.begins("deadly"), first.begins("harmless")]);
    await end(first, "SIGKILL");
    const second = await addWorker("deadly");
    await second.begins("deadly");
    await end(second, "SIGKILL");
    const third = await addWorker("deadly");
    await until(() => running.over || third.begun("deadly"));
    expect(third.begun("deadly")).toBe(false);
    expect(await running.status).toBe(3);
    expect(JSON.parse(resultsIn(running.out))).toMatchObject({
      scenarios: [{ scenario: { name: "harmless" } }],
      failures: [{ name: "deadly", message: expect.stringContaining("lost two workers") }],
    });
    expect(await third.stop()).toBe(0);
  });

  test("is not blamed for workers that were asked to stop", async () => {
    const { start, addWorker, end } = await cluster({ "b.json": scenario("harmless", 2) });
    const running = start();
    for (const _ of [1, 2]) {
      const leaving = await addWorker("harmless");
      await leaving.begins("harmless");
      await end(leaving, "SIGTERM");
    }
    await addWorker("");
    expect(await running.status).toBe(0);
  });

  test("is told of by a worker that has only lost its lock, and that stays", async () => {
    const { start, addWorker, admin } = await cluster({ "b.json": scenario("harmless", 2) });
    // With a thread to spare it would take the shard again, and so have a lock to renew.
    const [running, first] = [start(), await addWorker("harmless", "1")];
    await first.begins("harmless");
    await admin.del(await admin.keys("deviations:*:lock"));
    await first.says("no longer wanted");
    await running.stop();
    expect(await first.stop()).toBe(0);
  });

  test("fails its own scenario when it has used up its redeliveries", async () => {
    const { start, addWorker, admin } = await cluster({ "b.json": scenario("harmless", 2) });
    const [running, first] = [start(), await addWorker("harmless")];
    await first.begins("harmless");
    const [lock] = await admin.keys("deviations:*:lock");
    // BullMQ's count of the times that the job has stalled.
    await admin.hset(lock.replace(/:lock$/, ""), "stc", MOST_REDELIVERIES);
    await admin.del(lock);
    expect(await running.status).toBe(3);
    expect(running.output).toMatch(/harmless: A shard of this scenario lost its worker over 10 times/);
    expect(await first.stop()).toBe(0);
  });
});
