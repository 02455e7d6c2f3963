import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";
import { LONGEST_SILENCE } from "../../../src/runner/cluster/queue-link.ts";
import { folderWith } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { findTool } from "../../tools.ts";
import { until } from "../processes.ts";
import { run, worker } from "./commands.ts";
import { ownRedis } from "./server.ts";

const program = findTool("redis-server");

test.skipIf(!program)("a run and a worker that are suspended past every timeout go on", async () => {
  const { url, admin } = await ownRedis(program);
  const blocked = (count) =>
    until(async () => (await admin.info("clients")).includes(`blocked_clients:${count}`));
  const running = run(url, [folderWith({ "s.json": duel("vcg", { check: ["dsic"] }) }), "--wait", "600"]);
  await running.says("no workers");
  await blocked(1);
  running.signal("SIGSTOP");
  const working = await (await worker(url)).says("Accepted");
  await blocked(1);
  working.signal("SIGSTOP");
  await delay(LONGEST_SILENCE + 100);
  for (const handle of [working, running]) handle.signal("SIGCONT");
  expect([await running.status, await working.stop()]).toEqual([0, 0]);
});
