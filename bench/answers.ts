// How long a user waits for all the default claims of a scenario.
import { readdirSync } from "node:fs";
import { countOf } from "../src/common/wording.ts";
import { randomStream } from "../src/numerics/random.ts";
import { singleItem } from "./markets.ts";
import { say, show } from "./output.ts";
import { medianRun, timeRun } from "./process.ts";

export function firstPrice() {
  const { seconds, result } = medianRun(3, singleItem("first-price", 3));
  const means = ["dsic", "bic"].map((claim) =>
    show(Object.values(result.claims[claim as "dsic"]?.agents ?? {})[0].mean),
  );
  say(
    "first-price, 3 bidders, median of 3",
    `${show(seconds)} s: mean regrets ${means.join(" and ")}, for 1/12 and 1/27`,
  );
}

/** The bundled scenarios of the paper's mechanisms that have finite priors and no sweep. */
const FINITE = /^(additive|bystander|example|exchange|median|unit|withholding|xos)-/;

export function finite() {
  for (const name of readdirSync("scenarios").filter((file) => FINITE.test(file)))
    say(`${name}, sampled`, `${show(medianRun(3, `scenarios/${name}`, ["--method", "sampled"]).seconds)} s`);
}

export function crowds() {
  for (const bidders of [200, 2000, 20_000]) {
    const { seconds, result } = timeRun(singleItem("second-price", bidders));
    say(
      `second-price, ${countOf(bidders, "bidder")}`,
      `${show(seconds)} s: dsic ${result.claims.dsic?.verdict} in ${result.coverage.searched} markets`,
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

export function startup() {
  say(
    "one small exact scenario, median of 5",
    `${show(medianRun(5, "scenarios/withholding-printed-prices.yaml").seconds)} s`,
  );
}

export function bundled() {
  say("the bundled scenarios", `${show(timeRun("scenarios").seconds)} s`);
}
