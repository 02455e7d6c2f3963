import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Allowlist, undeclaredCode } from "../../../src/runner/cluster/allowlist.ts";
import { Fingerprints } from "../../../src/runner/identity/fingerprint.ts";
import { folderWith } from "../../support/files.ts";

const release = { version: "1.0.0", code: "a" };
const PLUG_IN = { name: "./main.ts", options: {} };
const commandOf = (...command) => ({ name: "command", options: { command } });
const placed = (mechanism, files) => ({ scenario: { mechanism }, folder: folderWith(files) });
const offerOf = (loaded) => ({ release, code: new Fingerprints().of(loaded) });
const pathsOf = (loaded) =>
  offerOf(loaded)
    .code[0].files.map(([path]) => path)
    .sort();

test("follows a plug-in's local imports, however they are spelt", () => {
  const loaded = placed(PLUG_IN, {
    "main.ts": `import a from "./a.js"; export * from './b'; await import("./lib"); import "zod";`,
    "a.ts": `import "./main.ts"; require("./table.json");`,
    ...{ "b.js": "", "table.json": "{}", "unused.ts": "" },
  });
  mkdirSync(join(loaded.folder, "lib"));
  writeFileSync(join(loaded.folder, "lib/index.ts"), `import "../b.js";`);
  expect(pathsOf(loaded)).toEqual(["a.ts", "b.js", "lib/index.ts", "main.ts", "table.json"]);
});

test("covers the files among a command's arguments, and a Python file's neighbours", () => {
  const loaded = placed(commandOf("python3", "auction.py", "--table=fees.csv"), {
    "auction.py": "import json, rules as r\nfrom fees import rate\n",
    ...{ "rules.py": "", "fees.py": "", "fees.csv": "", "unused.py": "" },
  });
  expect(pathsOf(loaded)).toEqual(["auction.py", "fees.csv", "fees.py", "rules.py"]);
});

test("finds the worker's own folder that has the same code", () => {
  const [other, same, run] = ["1", "2", "2"].map((text) => placed(PLUG_IN, { "main.ts": text }));
  const permits = new Allowlist(release, [other, same]);
  expect(permits.decide(offerOf(run))).toEqual({ folder: same.folder });
  expect(permits.decide({ ...offerOf(run), release: { ...release, version: "1.0.1" } }).refusal).toMatch(
    /has deviations 1\.0\.0 .* the run has deviations 1\.0\.1/,
  );
});

test("refuses code that was edited after the worker started", () => {
  const own = placed(PLUG_IN, { "main.ts": "1" });
  const [permits, before] = [new Allowlist(release, [own]), offerOf(own)];
  writeFileSync(join(own.folder, "main.ts"), "2");
  for (const offer of [before, offerOf(own)]) {
    expect(permits.decide(offer).refusal).toBe("main.ts changed after it started. Restart it.");
  }
});

test("a command is permitted with its own arguments alone", () => {
  const own = placed(commandOf("python3", "a.py"), { "a.py": "" });
  const longer = placed(commandOf("python3", "a.py", "--more"), { "a.py": "" });
  const permits = new Allowlist(release, [own]);
  expect(permits.decide(offerOf(own))).toEqual({ folder: own.folder });
  expect(permits.decide(offerOf(longer)).refusal).toContain("not started with a scenario that runs");
  expect(undeclaredCode(longer.scenario, offerOf(own))).toBe('["python3","a.py","--more"]');
});

test("code is looked for in every place that a scenario can name it", () => {
  const builtIn = { name: "vcg", options: {} };
  const found = [
    { mechanism: builtIn },
    { mechanism: builtIn, strategies: [PLUG_IN] },
    { mechanism: builtIn, baseline: [{ agents: [0], strategy: PLUG_IN }] },
    { mechanism: { ...commandOf("x"), name: "COMMAND" } },
  ].map((scenario) => undeclaredCode(scenario, { release, code: [] }));
  expect(found).toEqual([undefined, "./main.ts", "./main.ts", '["x"]']);
});
