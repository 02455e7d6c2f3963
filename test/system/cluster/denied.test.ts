import { describe, expect, test } from "vitest";
import { findTool } from "../../tools.ts";
import { ended } from "../processes.ts";
import { failure, run, worker } from "./commands.ts";
import { ownRedis } from "./server.ts";

const program = findTool("redis-server");

describe.skipIf(!program)("a Redis that denies something", () => {
  test("a user without dangerous commands or channels can run and work, with no warning", async () => {
    const { user, admin } = await ownRedis(program);
    // Before Redis 7, all of CLIENT counts as dangerous.
    const url = await user("-@dangerous", "-client", "resetchannels");
    const working = await worker(url);
    const { status, output } = await ended(run(url));
    expect([status, await working.stop()]).toEqual([0, 0]);
    expect(output + working.output).not.toMatch(/NOPERM|warn/i);
    expect(await admin.keys("deviations:offers*")).toEqual([]);
  });

  test.each([
    ["-@scripting", /NOPERM.*'eval'/],
    ["-xread", /NOPERM.*'xread'/],
    ["-xadd", /can't run this command|NOPERM/],
  ])("a run with %s ends with the cause", async (rule, cause) => {
    const outcome = await ended(run(await (await ownRedis(program)).user(rule)));
    expect(outcome).toEqual(failure(cause));
    expect(outcome.output).toMatch(/^Cannot use Redis at .*-@dangerous/ms);
  });

  test("a worker that is denied scripts tells the run, and serves the next once it may", async () => {
    const { url, user, admin } = await ownRedis(program);
    const working = await worker(await user("-@scripting"));
    expect(await ended(run(url))).toEqual(failure(/Every worker .* refuses.*NOPERM.*'eval/s));
    expect(working.output.match(/NOPERM/g)).toHaveLength(1);
    await admin.acl("SETUSER", "limited", "+@scripting");
    expect([await run(url).status, await working.stop()]).toEqual([0, 0]);
  });

  test("a run that may not remove its keys says so", async () => {
    const { url, user } = await ownRedis(program);
    await worker(url);
    expect(await ended(run(await user("-scan")))).toEqual({
      status: 0,
      output: expect.stringMatching(/keys may be left.*NOPERM.*'scan'/s),
    });
  });

  // The test holds one connection itself.
  test.each([2, 3])("a run with no room for its connection %i ends with the cause", async (maxclients) => {
    const { url } = await ownRedis(program, { maxclients });
    expect(await ended(run(url))).toEqual(failure(/Redis at .*maxclients/s));
  });

  test.each([2, 3])(
    "a worker with no room for its connection %i says so, and can be stopped",
    async (nth) => {
      const { url, admin } = await ownRedis(program);
      const running = await run(url, ["scenarios/first-price.yaml", "--wait", "600"]).says("no workers");
      const clients = (await admin.client("LIST")).trim().split("\n").length;
      await admin.config("SET", "maxclients", clients + nth - 1);
      const working = await worker(url);
      await Promise.all([working.says("maxclients"), running.says("maxclients")]);
      expect(await working.stop("SIGINT")).toBe(0);
    },
  );
});
