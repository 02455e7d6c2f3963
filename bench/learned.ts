// An auction with a `clear`, audited by the compiled command and by a NumPy script.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { percent } from "../src/common/wording.ts";
import { say, show } from "./output.ts";
import { timeRun } from "./process.ts";

const SIZES = [
  { agents: 2, items: 2, markets: 8000 },
  { agents: 2, items: 5, markets: 4000 },
  { agents: 3, items: 10, markets: 2000 },
];
const WORKERS = 2;

export function learned(): void {
  const file = resolve(process.env.AUCTION ?? "examples/learned/network.py");
  for (const { agents, items, markets } of SIZES) {
    const script = [fileURLToPath(new URL("ascent.py", import.meta.url)), file, agents, items, markets];
    const { status, stdout } = spawnSync("python3", script.map(String));
    if (status !== 0) {
      say("learned", "skipped: it needs python3 and numpy");
      return;
    }
    const [best, alone, regret, error, scriptSeconds] = String(stdout).split(" ").map(Number);
    const names = Array.from({ length: items }, (_, item) => `item${item}`);
    const additive = Object.fromEntries(names.map((name) => [name, { uniform: [0, 1] }]));
    const scenario = {
      mechanism: file,
      items: names,
      buyers: [{ id: "b", count: agents, prior: { additive } }],
      reports: { min: 0, max: 1 },
      check: ["dsic"],
      expect: { dsic: "violated" },
    };
    const { seconds, result } = timeRun(scenario, ["--workers", `${WORKERS}`]);
    const mean = result.claims.dsic?.agents?.b1.mean ?? 0;
    const rate = (result.coverage.runs ?? 0) / seconds;
    say(
      `${agents}×${items}, mean regret`,
      `${show(mean)} in ${show(seconds)} s, from ${result.coverage.searched} markets`,
    );
    say(
      "  by NumPy, on one core",
      `${show(regret)} ± ${percent(error / regret)} in ${show(scriptSeconds)} s, from ${markets}`,
    );
    say(
      "  runs a second, whole process",
      `${show(rate / 1e6)} million, ${show(rate / WORKERS / alone)}× the function alone at 4,096 runs a call, and ${show(rate / WORKERS / best)}× at its best size`,
    );
  }
}
