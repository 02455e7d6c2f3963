// Usage: npm run bench -- [part ...]. The parts are listed at the end.

import { cpus } from "node:os";
import { median } from "simple-statistics";
import { countOf, formatNumber } from "../src/common/wording.ts";
import { EACH_AGENT, type Pooling } from "../src/engine/simulation/deviators.ts";
import { PreparedMechanism } from "../src/engine/simulation/prepared-mechanism.ts";
import { Simulator } from "../src/engine/simulation/simulator.ts";
import { USUAL_COINS } from "../src/engine/tallies/coin-plan.ts";
import { profiles } from "../src/engine/tallies/profiles.ts";
import { mix } from "../src/numerics/random.ts";
import type { CoinMethod } from "../src/play/coins.ts";
import { sampledWorld } from "../src/play/worlds.ts";
import { resolveCode } from "../src/runner/scenario-code.ts";
import { parseScenario } from "../src/scenario/load.ts";
import * as answers from "./answers.ts";
import { numpy, plainJavaScript } from "./baselines.ts";
import { learned } from "./learned.ts";
import { CLEARINGS_A_MARKET, doubleAuction, SCALED, xosMarket } from "./markets.ts";
import { say, show } from "./output.ts";
import { inTurn, THROUGH_NPM, timeRun } from "./process.ts";

const flagsFor = (markets: number, workers: number) => ["--markets", `${markets}`, "--workers", `${workers}`];
const scaled = (markets: number, workers: number) => timeRun(SCALED, flagsFor(markets, workers));

/** Searches a span of sampled markets, as a shard of `dsic` does. */
function dsicSearch(simulator: Simulator, pooling: Pooling, coins: CoinMethod) {
  const groups = EACH_AGENT.groups(simulator.prepared.spec, pooling);
  const source = { kind: "sampled", seed: 1, coins } as const;
  return (from: number, to: number) =>
    profiles(simulator, { claim: "dsic", groups, depth: "quick", coins: USUAL_COINS, source, from, to });
}

/** The share of those clearings for which the mechanism is really called. For the rest an earlier run stands. */
async function shareMade(): Promise<number> {
  const [{ scenario, folder }] = parseScenario(SCALED);
  const code = await resolveCode(scenario, folder);
  let made = 0;
  const run: typeof code.mechanism.run = (state, round) => {
    made++;
    return code.mechanism.run(state, round);
  };
  const counted = { ...code, mechanism: { ...code.mechanism, run } };
  const simulator = new Simulator(new PreparedMechanism(counted, scenario.market));
  dsicSearch(simulator, "none", "every")(0, 2000);
  return made / simulator.runs;
}

async function clearings() {
  const markets = 200_000;
  const rateOf = (workers: number, command?: string[]) => () =>
    (markets * CLEARINGS_A_MARKET) / timeRun(SCALED, flagsFor(markets, workers), { command }).seconds;
  const baselines = { NumPy: numpy, "plain JavaScript": plainJavaScript };
  const gains: (number | undefined)[] = [];
  const [one, two, npm, ...others] = inTurn(5, [
    rateOf(1),
    rateOf(2),
    rateOf(2, THROUGH_NPM),
    ...Object.values(baselines).map((measure, at) => () => {
      const baseline = measure();
      gains[at] = baseline?.gain;
      return baseline?.rate ?? Number.NaN;
    }),
  ]);
  const millions = (rates: number[]) =>
    `${show(Math.max(...rates) / 1e6)} million a second at best, ${show(median(rates) / 1e6)} median of ${rates.length}`;
  const against = (rates: number[], other: number[]) =>
    `${show(Math.max(...rates) / Math.max(...other))}× best against best, ${show(median(rates.map((rate, round) => rate / other[round])))}× median`;
  say("mcafee 10×10, 2 workers", millions(two));
  say("clearings that call the mechanism", `${show(100 * (await shareMade()))}%`);
  say("2 workers against 1", against(two, one));
  for (const [at, name] of Object.keys(baselines).entries()) {
    const gain = gains[at];
    if (gain === undefined) {
      say(`${name} on one core`, "skipped: it needs python3 and numpy");
      continue;
    }
    say(`${name} on one core (gain ${formatNumber(gain)})`, millions(others[at]));
    say("  against it", against(two, others[at]));
    say("  through npm", against(npm, others[at]));
  }
}

/** Runs a CPU second, after as long again to warm up. */
function runRate(simulator: Simulator, step: (position: number) => void): number {
  let position = 0;
  const lap = () => {
    const [start, runs] = [process.cpuUsage(), simulator.game.runs];
    while (process.cpuUsage(start).user < 2e6) for (let i = 0; i < 8; i++) step(position++);
    return (simulator.game.runs - runs) / (process.cpuUsage(start).user / 1e6);
  };
  lap();
  return lap();
}

async function posted() {
  for (const name of ["m1-supply", "m-add"]) {
    const [{ scenario, folder }] = parseScenario(xosMarket(name, 8, 6, 12));
    const simulator = new Simulator(
      new PreparedMechanism(await resolveCode(scenario, folder), scenario.market),
    );
    // A search plays each profile hundreds of times. One run a profile is the worst case.
    for (const repeats of [100, 10, 1]) {
      const rate = runRate(simulator, (position) => {
        const { profile, coins } = sampledWorld(simulator.market, 1, position);
        simulator.game.setTypes(profile);
        for (let toss = 0; toss < repeats; toss++) simulator.game.run(mix(coins, toss));
      });
      say(
        `${name} 8×6×12, ${countOf(repeats, "run")} a profile`,
        `${show(rate / 1000)} thousand runs a second`,
      );
    }
    // The search's own work counts too, and it answers most deviations without a run.
    const search = dsicSearch(simulator, "identical", name === "m-add" ? "every" : "plain");
    const searching = runRate(simulator, (from) => search(from, from + 1));
    say(`${name} 8×6×12, within the search`, `${show(searching / 1000)} thousand runs a second`);
  }
}

function growth() {
  const [small, large] = [scaled(100_000, 2), scaled(1_000_000, 2)];
  say("ten times the markets, time", `${show(large.seconds / small.seconds)}×`);
  say(
    "ten times the markets, peak memory",
    `${show(large.megabytes / small.megabytes)}×, ${show(large.megabytes)} MB`,
  );
}

function large() {
  const markets = {
    "mcafee 1,000×1,000": doubleAuction(1000),
    "m1-supply, 50 XOS buyers, 64 items": xosMarket("m1-supply", 50, 64, 64),
  };
  for (const [label, scenario] of Object.entries(markets)) {
    const { seconds, result } = timeRun(scenario);
    say(
      label,
      `${show(seconds)} s: dsic ${result.claims.dsic?.verdict} in ${result.coverage.searched} markets`,
    );
  }
}

const PARTS = new Map(Object.entries({ clearings, posted, growth, large, ...answers, learned }));
const chosen = process.argv.slice(2);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of chosen.length > 0 ? chosen : PARTS.keys()) {
  const part = PARTS.get(name);
  if (!part) throw new Error(`There is no benchmark "${name}". Choose from ${[...PARTS.keys()].join(", ")}.`);
  console.log(name);
  await part();
}
