// How long a user waits for all the default claims of a scenario.
import { readdirSync } from "node:fs";
import { countOf } from "../src/common/wording.ts";
import { randomStream } from "../src/numerics/random.ts";
import { singleItem } from "./markets.ts";
import { say, show, showTimes } from "./output.ts";
import { inTurn, timeRun } from "./process.ts";

export function firstPrice() {
  const runs = Array.from({ length: 7 }, () => timeRun(singleItem("first-price", 3)));
  const means = ["dsic", "bic"].map((claim) =>
    show(Object.values(runs[0].result.claims[claim as "dsic"]?.agents ?? {})[0].mean),
  );
  say("first-price, 3 bidders", showTimes(runs.map(({ seconds }) => seconds)));
  say("its mean regrets, for 1/12 and 1/27", means.join(" and "));
}

/** The bundled scenarios of the paper's mechanisms that have finite priors and no sweep. */
const FINITE = /^(additive|bystander|example|exchange|median|unit|withholding|xos)-/;

export function finite() {
  const names = readdirSync("scenarios").filter((file) => FINITE.test(file));
  const times = inTurn(
    5,
    names.map((name) => () => timeRun(`scenarios/${name}`, ["--method", "sampled"]).seconds),
  );
  for (const [at, name] of names.entries()) say(`${name}, sampled`, showTimes(times[at]));
}

export function crowds() {
  for (const bidders of [200, 2000, 20_000]) {
    const runs = Array.from({ length: 3 }, () => timeRun(singleItem("second-price", bidders)));
    const { claims, coverage } = runs[0].result;
    say(
      `second-price, ${countOf(bidders, "bidder")}`,
      `${showTimes(runs.map(({ seconds }) => seconds))}: dsic ${claims.dsic?.verdict} in ${coverage.searched} markets`,
    );
  }
}

export function column() {
  const random = randomStream(1);
  const data = `bid\n${Array.from({ length: 1e6 }, () => (10 * random()).toFixed(6)).join("\n")}\n`;
  const scenario = singleItem("second-price", 3, { empirical: { file: "bids.csv", column: "bid" } });
  const { seconds, megabytes, resultBytes } = timeRun(scenario, ["--workers", "2"], {
    files: { "bids.csv": data },
  });
  say("an empirical column of a million values", `${show(seconds)} s and ${show(megabytes)} MB`);
  say(
    "its results.json against the data",
    `${show(resultBytes / data.length)}× its ${show(data.length / 1e6)} MB`,
  );
}

const timesOf = (rounds: number, path: string) =>
  showTimes(Array.from({ length: rounds }, () => timeRun(path).seconds));

export function startup() {
  say("one small exact scenario", timesOf(5, "scenarios/withholding-printed-prices.yaml"));
}

export function bundled() {
  say("the bundled scenarios", timesOf(7, "scenarios"));
}
