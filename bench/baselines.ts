// Programs written for McAfee's auction alone, to stand the engine beside. Rates are per CPU second.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export interface Baseline {
  rate: number;
  /** The mean gain from trade, which shows that it is the same auction. */
  gain: number;
}

/** Undefined without Python and NumPy. */
export function numpy(): Baseline | undefined {
  const { status, stdout } = spawnSync("python3", [fileURLToPath(new URL("mcafee.py", import.meta.url))]);
  if (status !== 0) return undefined;
  const [rate, gain] = String(stdout).split(" ").map(Number);
  return { rate, gain };
}

const SIZE = 10;

function drawAscending(amounts: Float64Array): void {
  for (let filled = 0; filled < SIZE; filled++) {
    const amount = Math.random();
    let at = filled;
    for (; at > 0 && amounts[at - 1] > amount; at--) amounts[at] = amounts[at - 1];
    amounts[at] = amount;
  }
}

export function plainJavaScript(markets = 3_000_000): Baseline {
  const [bids, asks] = [new Float64Array(SIZE), new Float64Array(SIZE)];
  const start = process.cpuUsage();
  let total = 0;
  for (let market = 0; market < markets; market++) {
    drawAscending(bids);
    drawAscending(asks);
    let k = 0;
    for (; k < SIZE && bids[SIZE - 1 - k] >= asks[k]; k++) total += bids[SIZE - 1 - k] - asks[k];
    if (k === 0) continue;
    const price = k < SIZE ? (bids[SIZE - 1 - k] + asks[k]) / 2 : Number.NaN;
    if (!(price >= asks[k - 1] && price <= bids[SIZE - k])) total -= bids[SIZE - k] - asks[k - 1];
  }
  return { rate: markets / (process.cpuUsage(start).user / 1e6), gain: total / markets };
}
