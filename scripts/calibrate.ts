// The long experiments on the analysis. Usage: npm run calibrate -- [power] [alarms] [small-samples] [coverage] [accuracy] [equilibria]
import { formatNumber } from "../src/common/wording.ts";
import { bidError, EQUILIBRIA, solving } from "../test/calibration/equilibria.ts";
import {
  BROKEN,
  CLOSED_FORMS,
  comparisons,
  SEVERAL_NUMBERS,
  SOUND,
  TRUTHFUL,
  UNSEEN_FAULTS,
  UNSEEN_TRUTHFUL,
} from "../test/calibration/experiments.ts";
import { run } from "../test/support/analyse.ts";

const ALPHA = 0.01;
const seeds = (count: number) => Array.from({ length: count }, (_, i) => String(i + 1));

function report(passed: boolean, line: string): void {
  console.log(`${passed ? "ok  " : "FAIL"} ${line}`);
  if (!passed) process.exitCode = 1;
}

async function power() {
  for (const { name, document } of [...BROKEN, ...UNSEEN_FAULTS]) {
    const { verdict } = (await run(document)).claims[document.check[0]];
    report(verdict === "violated", `${verdict}: ${name}`);
  }
}

async function falseAlarms(tries: string[], options = {}, cases = [...TRUTHFUL, ...UNSEEN_TRUTHFUL]) {
  for (const { name, document } of cases) {
    const verdicts: string[] = [];
    for (const seed of tries) {
      const { claims } = await run(document, { seed, ...options });
      const own = document.check.map((claim) => claims[claim].verdict);
      verdicts.push(["violated", "inconclusive"].find((verdict) => own.includes(verdict)) ?? "holds");
    }
    const count = (verdict: string) => verdicts.filter((other) => other === verdict).length;
    report(
      count("violated") <= ALPHA * tries.length,
      `${count("violated")} false alarms and ${count("inconclusive")} inconclusive in ${tries.length} seeds: ${name}`,
    );
  }
}

async function alarms() {
  await falseAlarms(seeds(3));
  await falseAlarms(seeds(1), {}, SOUND);
}

/** Small samples are where a rare payment is likeliest to go unseen. */
const smallSamples = () => falseAlarms(seeds(3), { markets: 100 });

/** At a lax alpha, so that intervals which were too narrow would be seen to miss. */
async function coverage() {
  const alpha = 0.2;
  const [form] = CLOSED_FORMS;
  const tries = seeds(100);
  const hits = { dsic: 0, bic: 0, welfare: 0 };
  const covers = ([low, high]: number[], truth: number) => Number(low <= truth && truth <= high);
  for (const seed of tries) {
    const result = await run({ ...form.document, check: ["dsic", "bic"], alpha }, { seed, markets: 100 });
    for (const { claim, interval, truth } of comparisons(form, result))
      hits[claim] += covers(interval, truth);
    // The mean of the higher of two uniform values.
    hits.welfare += covers(result.welfare.intervals.mechanism, 2 / 3);
  }
  for (const [figure, count] of Object.entries(hits)) {
    report(
      count >= (1 - alpha) * tries.length,
      `80% intervals cover in ${count} of ${tries.length} seeds: ${figure}`,
    );
  }
}

async function accuracy() {
  for (const form of [...CLOSED_FORMS, ...SEVERAL_NUMBERS]) {
    for (const { agent, claim, truth, mean, interval } of comparisons(
      form,
      await run({ ...form.document, check: ["dsic", "bic"] }),
    )) {
      const error = truth === 0 ? mean : mean / truth - 1;
      const width = truth === 0 ? 0 : Math.max(mean - interval[0], interval[1] - mean) / mean;
      const several = SEVERAL_NUMBERS.includes(form);
      const close = Math.abs(error) <= (truth === 0 ? 0 : several && claim === "bic" ? 0.1 : 0.05);
      const covers = interval[0] <= truth && truth <= interval[1];
      const figures = `${formatNumber(mean)} ± ${(100 * width).toFixed(1)}% against ${formatNumber(truth)} (${(100 * error).toFixed(1)}%${covers ? "" : ", outside the interval"})`;
      report(close && (several || width <= 0.1), `${form.name}, ${agent}, ${claim}: ${figures}`);
    }
  }
}

async function equilibria() {
  for (const [name, known] of Object.entries(EQUILIBRIA)) {
    const result = await run(solving(known));
    const [error, { gain }] = [bidError(known, result), result.solver];
    report(
      error <= 0.003 && gain <= 0.002,
      `${name}: error ${formatNumber(error, 2)}, gain ${formatNumber(gain, 3)}`,
    );
  }
}

const EXPERIMENTS = new Map(
  Object.entries({ power, accuracy, alarms, "small-samples": smallSamples, coverage, equilibria }),
);
const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : EXPERIMENTS.keys()) {
  const experiment = EXPERIMENTS.get(name);
  if (!experiment)
    throw new Error(`There is no experiment "${name}". Choose from ${[...EXPERIMENTS.keys()].join(", ")}.`);
  console.log(`\n${name}`);
  await experiment();
}
