import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../../support/files.ts";
import { duel, WATCHED } from "../../support/scenarios.ts";
import { findTool } from "../../tools.ts";
import { ended, stall, until } from "../processes.ts";
import { failure, run, worker } from "./commands.ts";
import { ownRedis } from "./server.ts";

const program = findTool("redis-server");

describe.skipIf(!program)("a Redis that fails during a run", () => {
  /** Some shards are done, and the only worker hangs in another. */
  async function midRun() {
    const [store, home, hang] = [await ownRedis(program), folderWith(WATCHED), stall(30)];
    const working = await worker(store.url, [home], hang.env);
    return { ...store, working, running: await run(store.url, [home]).until(hang.reached) };
  }

  async function expectResumable(running, cause) {
    expect(await ended(running)).toEqual(failure(cause));
    expect(running.output).toContain("with --resume");
    expect(existsSync(join(running.out, "checkpoint.log"))).toBe(true);
  }

  /** Closes the connections that wait for jobs or replies, and leaves the main ones. */
  async function dropBlocked(admin) {
    const blocked = [...(await admin.client("LIST")).matchAll(/^id=(\d+) .* flags=b /gm)];
    for (const [, id] of blocked) await admin.client("KILL", "ID", id);
    return blocked.length > 0;
  }

  test("out of memory, both sides name the cause", async () => {
    const { admin, working, running } = await midRun();
    await admin.config("SET", "maxmemory", "1");
    await expectResumable(running, /Cannot use Redis.*OOM/);
    expect(await ended(working)).toEqual(failure(/Cannot use Redis.*OOM/));
  });

  test("made a replica, both sides name the cause", async () => {
    const [{ admin, working, running }, primary] = await Promise.all([midRun(), ownRedis(program)]);
    await admin.replicaof("127.0.0.1", primary.port);
    await expectResumable(running, /Cannot use Redis.*READONLY/);
    expect(await ended(working)).toEqual(failure(/Cannot use Redis.*READONLY/));
  });

  test("paused, the run gives up, and a signal stops the worker before it does", async () => {
    const { server, working, running } = await midRun();
    server.signal("SIGSTOP");
    // By now the worker waits for an answer to its next poll.
    await new Promise((done) => setTimeout(done, 500));
    expect(await working.stop()).toBe(0);
    await expectResumable(running, /Lost Redis.*timed out/);
  });

  test("shards that are evicted end the run", async () => {
    const { url, admin } = await ownRedis(program);
    const running = run(url, [folderWith({ "s.json": duel("vcg", { check: ["dsic"] }) }), "--wait", "600"]);
    await until(async () => admin.del("none", ...(await admin.keys("deviations:*:wait"))));
    expect(await ended(running)).toEqual(failure(/has lost 1 shard of this run.*noeviction/));
  });

  test("a queue's connection that is dropped once is made again", async () => {
    const { url, admin } = await ownRedis(program);
    const running = run(url, [folderWith({ "s.json": duel("vcg", { check: ["dsic"] }) }), "--wait", "600"]);
    await until(() => dropBlocked(admin));
    await worker(url);
    expect(await running.status).toBe(0);
  });

  test("a queue's connection that is dropped again and again ends the run", async () => {
    const { admin, running } = await midRun();
    await until(() => dropBlocked(admin).then(() => running.over));
    await expectResumable(running, /Lost Redis.*dropped \d+ times/);
  });
});

test.skipIf(!program)("a signal ends a worker whose plug-in is blocked outside JavaScript", async () => {
  const [marker, pipe] = ["reached", "pipe"].map((name) => join(folderWith(), name));
  execFileSync("mkfifo", [pipe]);
  // Opening a pipe that no one writes to blocks outside JavaScript.
  const code = `import fs from "node:fs";
export default { name: "blocked", claims: [], run() {
  fs.writeFileSync(${JSON.stringify(marker)}, "");
  fs.readFileSync(${JSON.stringify(pipe)});
} };`;
  const [{ url }, home] = [await ownRedis(program), folderWith({ "m.mjs": code, "s.json": duel("./m.mjs") })];
  const working = await worker(url, [home]);
  await run(url, [home]).until(() => existsSync(marker));
  await new Promise((done) => setTimeout(done, 200));
  expect(await working.stop()).toBe(0);
  expect(working.output).toContain("Stopped.");
});
