import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readAddress } from "../../../src/runner/cluster/address.ts";
import { Connection } from "../../../src/runner/cluster/connection.ts";
import { deviations, ended, folderWith, WATCHED } from "../processes.ts";
import { silentServer, urlOf } from "./server.ts";

test("reads every part of a URL", () => {
  expect(readAddress("rediss://me:a%2Fb@[::1]:7000/3")).toEqual({
    label: "[::1]:7000",
    options: { host: "::1", port: 7000, db: 3, username: "me", password: "a/b", tls: {} },
  });
  expect(readAddress("redis://store.invalid", "spare").options).toMatchObject({
    port: 6379,
    db: 0,
    password: "spare",
  });
});

test.each([
  "",
  "sesame",
  "redis://",
  "redis://:sesame",
  "http://:sesame@store.invalid",
  "redis://me:12/sesame@store.invalid",
  "redis://me:12#sesame@store.invalid",
  "redis://:sesame%@store.invalid",
  "redis://:sesame@store.invalid:port",
  "redis://store.invalid?password=sesame",
])("refuses %j without repeating it", (url) => {
  const message = expect.not.stringContaining("sesame");
  expect(() => readAddress(url)).toThrow(expect.objectContaining({ name: "InputError", message }));
});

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
