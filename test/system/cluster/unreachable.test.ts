import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readAddress } from "../../../src/runner/cluster/address.ts";
import { Connection } from "../../../src/runner/cluster/connection.ts";
import { folderWith } from "../../support/files.ts";
import { WATCHED } from "../../support/scenarios.ts";
import { deviations, ended } from "../processes.ts";
import { silentServer, urlOf } from "./server.ts";

test("a server that never answers is given up on", async () => {
  const { port, close } = await silentServer();
  await expect(Connection.open(readAddress(urlOf(port)))).rejects.toThrow(/Cannot use Redis at .*timed out/);
  await close();
});

test("no password is printed when Redis is unreachable or the URL is misplaced", async () => {
  const { port, close } = await silentServer();
  await close();
  const [url, parent] = [urlOf(port), folderWith()];
  const run = ["run", folderWith(WATCHED), "--out", join(parent, "out")];
  const cases = [
    [[...run, "--redis", url], 3, `Cannot use Redis at 127.0.0.1:${port}: connect ECONNREFUSED`],
    [[...run, "--redis", `${url}:x`], 2, "--redis needs a URL"],
    [[...run, url], 2, "goes after --redis"],
    [[...run, `--reddis=${url}`], 2, "unknown option"],
    [["worker"], 2, "--redis"],
  ];
  const outcomes = await Promise.all(cases.map(([args]) => ended(deviations(args))));
  expect(outcomes).toEqual(
    cases.map(([, status, text]) => ({ status, output: expect.stringContaining(text) })),
  );
  expect(JSON.stringify(outcomes)).not.toContain("sesame");
  expect(readdirSync(parent)).toEqual([]);
});
