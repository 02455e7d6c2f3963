// Real processes of the command line, and a scenario whose plug-in the tests can watch and stall.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, vi } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const started = [];
const folders = [];

afterAll(async () => {
  await Promise.all(started.map((child) => child.stop("SIGKILL")));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "deviations-"));
  folders.push(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

export function until(condition) {
  return vi.waitUntil(condition, { timeout: 200_000, interval: 20 });
}

export function start(command, args, env = {}) {
  const child = spawn(command, args, { cwd: ROOT, env: { ...process.env, ...env } });
  const handle = {
    output: "",
    over: false,
    status: new Promise((resolve) =>
      child.on("close", (status) => {
        handle.over = true;
        resolve(status);
      }),
    ),
    signal: (signal) => child.kill(signal),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return handle.status;
    },
    /** Fails at once if the process ends first. */
    async until(condition) {
      await until(() => handle.over || condition());
      if (!condition()) throw new Error(`The process ended early:\n${handle.output}`);
      return handle;
    },
    says: (text) => handle.until(() => handle.output.includes(text)),
  };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (handle.output += data));
  started.push(handle);
  return handle;
}

export function deviations(args, env = {}, root = ROOT) {
  return start(process.execPath, ["--import", "tsx", join(root, "src/cli/main.ts"), ...args], env);
}

export async function ended(handle) {
  return { status: await handle.status, output: handle.output };
}

export function resultsIn(out) {
  return readFileSync(join(out, "results.json"), "utf8");
}

/** The plug-in adds a byte to its tally file at every such number of runs. */
const TALLY_STEP = 1000;

export const WATCHED = {
  "price.mjs": "export const price = 0.5;\n",
  "posted.mjs": `
import { appendFileSync, writeFileSync } from "node:fs";
import { price } from "./price.mjs";

const { TALLY, STALLED, STALL_AT } = process.env;
let runs = 0;

export default {
  name: "posted",
  claims: ["ex-post-ir"],
  run(_, { buyers: [buyer], sellers: [seller], trade }) {
    if (++runs % ${TALLY_STEP} === 0 && TALLY) appendFileSync(TALLY, ".");
    if (STALLED && runs === Number(STALL_AT) * ${TALLY_STEP}) {
      writeFileSync(STALLED, "");
      for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    }
    if (seller.sells(seller.items, price) && buyer.buys(seller.items, price)) {
      trade(seller.items, seller, buyer, price);
    }
  },
};
`,
  "watched.yaml": `
mechanism: ./posted.mjs
markets: 20000
check: [dsic, ex-post-ir]
strategies: [{name: scale, factors: [0.5, 2]}]
buyers: [{id: buyer, prior: {value: {uniform: [0, 1]}}}]
sellers: [{id: seller, prior: {value: {uniform: [0, 1]}}}]
`,
};

/** Counts the plug-in's runs, in thousands. */
export function tally() {
  const file = join(folderWith({ tally: "" }), "tally");
  return { env: { TALLY: file }, count: () => statSync(file).size };
}

/** Makes the plug-in hang in the middle of a shard, after so many thousand runs. */
export function stall(at) {
  const file = join(folderWith(), "stalled");
  return { env: { STALLED: file, STALL_AT: String(at) }, reached: () => existsSync(file) };
}
