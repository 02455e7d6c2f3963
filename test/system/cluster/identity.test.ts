import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { portableRelease } from "../../../src/runner/identity/release.ts";
import { start } from "../processes.ts";

test("a compiled build is the same release as its source", async () => {
  const { version, code } = await portableRelease();
  const script = `(await import(process.argv[1])).portableRelease().then((r) => console.log(JSON.stringify(r)))`;
  const module = join(inject("build"), "dist/src/runner/identity/release.js");
  const compiled = start(process.execPath, ["--input-type=module", "-e", script, module]);
  await compiled.status;
  expect(JSON.parse(compiled.output)).toEqual({ version, code });
});
