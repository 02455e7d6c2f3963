// Folders, processes and a compiled copy of the package, for tests that use it as people do.
import { spawn, spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect } from "vitest";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
export const HAS_PYTHON = spawnSync("python3", ["--version"]).status === 0;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "deviations-")));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Contents that are not text are written as JSON. */
export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

export function folderWith(files = {}) {
  return write(mkdtempSync(join(scratch, "a b-")), files);
}

export function read(...path) {
  return readFileSync(join(...path), "utf8");
}

/** The code blocks of a page of the docs, in one language. */
export function blocksOf(page, language) {
  const fence = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "gms");
  return [...read(CHECKOUT, "docs", page).matchAll(fence)].map(([, code]) => code);
}

/** Without what the npm and the vitest that are running these tests have set. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^(npm_(package|lifecycle|config_local_prefix|command)|VITEST|NODE_PATH|GIT_)/.test(key),
  ),
);

export function start(cwd, program, ...inputs) {
  const child = spawn(program, inputs, {
    cwd,
    env: { ...env, NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const heard = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => {
      heard[stream] += text;
    });
  const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) =>
    child.on("error", reject).on("close", (status) => resolve({ status, ...heard })),
  );
  return Object.assign(done, { child });
}

export async function succeed(cwd, program, ...inputs) {
  const { status, stdout, stderr } = await start(cwd, program, ...inputs);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** The command, compiled away from the checkout. Its threads start several times sooner than from source. */
export function compiledCommand() {
  const home = join(scratch, "compiled");
  beforeAll(async () => {
    for (const name of ["package.json", "examples"])
      cpSync(join(CHECKOUT, name), join(home, name), { recursive: true });
    symlinkSync(join(CHECKOUT, "node_modules"), join(home, "node_modules"), "junction");
    const flags = ["-p", "tsconfig.build.json", "--declaration", "false", "--outDir", join(home, "dist")];
    await succeed(CHECKOUT, process.execPath, "node_modules/typescript/bin/tsc", ...flags);
  });
  return (cwd, ...inputs) => start(cwd, process.execPath, join(home, "dist/src/cli/main.js"), ...inputs);
}

export function resultsIn(folder) {
  return JSON.parse(read(folder, "reports/results.json"));
}

/** Ann values the lot at 40 or 100, and Bo at 50. */
export function duel(mechanism, rest = {}) {
  const buyers = [
    { id: "ann", prior: { value: { discrete: { values: [40, 100] } } } },
    { id: "bo", prior: { value: 50 } },
  ];
  return { mechanism, items: ["lot"], buyers, check: ["dsic", "wbb"], ...rest };
}
