// The long experiments on the analysis. Usage: npm run calibrate -- [power] [alarms] [coverage] [accuracy]
import { formatNumber } from "../src/common/wording.ts";
import { BROKEN, CLOSED_FORMS, comparisons, TRUTHFUL } from "../test/calibration/experiments.ts";
import { run } from "../test/support/analyse.ts";

const ALPHA = 0.01;
const seeds = (count: number) => Array.from({ length: count }, (_, i) => String(i + 1));

function report(passed: boolean, line: string): void {
  console.log(`${passed ? "ok  " : "FAIL"} ${line}`);
  if (!passed) process.exitCode = 1;
}

async function power() {
  for (const { name, document } of BROKEN) {
    const tries = seeds(3);
    let caught = 0;
    for (const seed of tries)
      if ((await run(document, { seed })).claims[document.check[0]].verdict === "violated") caught++;
    report(caught === tries.length, `caught with ${caught} of ${tries.length} seeds: ${name}`);
  }
}

async function alarms() {
  for (const { name, document } of TRUTHFUL) {
    const tries = seeds(300);
    let raised = 0;
    for (const seed of tries) {
      const { claims } = await run(document, { seed, markets: 100 });
      if (document.check.some((claim) => claims[claim].verdict === "violated")) raised++;
    }
    report(raised <= ALPHA * tries.length, `${raised} false alarms in ${tries.length} seeds: ${name}`);
  }
}

/** At a lax alpha, so that intervals which were too narrow would be seen to miss. */
async function coverage() {
  const alpha = 0.2;
  const [form] = CLOSED_FORMS;
  const tries = seeds(300);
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
  for (const form of CLOSED_FORMS) {
    for (const { agent, claim, truth, mean } of comparisons(
      form,
      await run({ ...form.document, check: ["dsic", "bic"] }),
    )) {
      const error = truth === 0 ? mean : mean / truth - 1;
      const figures = `${formatNumber(mean)} against ${formatNumber(truth)} (${(100 * error).toFixed(1)}%)`;
      report(
        truth === 0 ? mean === 0 : Math.abs(error) <= 0.05,
        `${form.name}, ${agent}, ${claim}: ${figures}`,
      );
    }
  }
}

const EXPERIMENTS = new Map(Object.entries({ power, accuracy, alarms, coverage }));
const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : EXPERIMENTS.keys()) {
  const experiment = EXPERIMENTS.get(name);
  if (!experiment)
    throw new Error(`There is no experiment "${name}". Choose from ${[...EXPERIMENTS.keys()].join(", ")}.`);
  console.log(`\n${name}`);
  await experiment();
}
