import { expect, test } from "vitest";
import { folderWith } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { findTool } from "../../tools.ts";
import { inRun, OVERSIZE, TOO_LARGE } from "../crashes.ts";
import { deviations, ended, resultsIn } from "../processes.ts";
import { startRedis } from "./server.ts";

const program = findTool("redis-server");

test.skipIf(!program)(
  "a plug-in that takes its process down costs no worker, and no other scenario",
  async () => {
    const home = folderWith({
      "fatal.mjs": inRun(OVERSIZE),
      "sound.mjs": inRun(""),
      "a.json": duel("vcg"),
      "fatal.json": duel("./fatal.mjs"),
      "sound.json": duel("./sound.mjs"),
    });
    const [{ url }, out] = [await startRedis(program), folderWith()];
    const workers = await Promise.all(
      [1, 2].map(() => deviations(["worker", home, "--redis", url, "--workers", "1"]).says("is ready")),
    );
    const { status, output } = await ended(deviations(["run", home, "--out", out, "--redis", url]));
    expect(status, output).toBe(3);
    const { scenarios, failures } = JSON.parse(resultsIn(out));
    expect(scenarios.map(({ name }) => name)).toEqual(["a", "sound"]);
    expect(failures).toEqual([
      {
        name: "fatal",
        message: `The mechanism fatal.mjs failed: ${TOO_LARGE}. The market: ann = 100, bo = 50.`,
      },
    ]);
    expect(await Promise.all(workers.map((worker) => worker.stop()))).toEqual([0, 0]);
    expect(workers.map(({ output }) => output).join()).not.toMatch(/Fatal|queued again/);
  },
);
