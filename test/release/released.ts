// What version 0.1.0 wrote and offered. People rely on it, so add to it for a later release, and never refresh it.
//
// In `fixtures`, that version's `run` wrote results.json, and its `check --update` wrote baseline.json. It left
// checkpoint.log when it was interrupted in the run that `INTERRUPTED` describes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
export const STORED = JSON.parse(readFileSync(join(FIXTURES, "results.json"), "utf8"));
export const INTERRUPTED = { file: "scenarios/shading.yaml", markets: 2_000_000 };

export const VALUES = [
  "analyse",
  "defineMechanism",
  "defineStrategy",
  "optimalAllocation",
  "refuse",
  "withStrongBalance",
];

export const TYPES = [
  "Agent",
  "Allocation",
  "AnalyseOptions",
  "Bundle",
  "Claim",
  "ClaimResult",
  "Deviation",
  "Market",
  "Mechanism",
  "Participant",
  "Results",
  "Round",
  "ScenarioDocument",
  "ScenarioResult",
  "ScenarioSource",
  "Strategy",
  "Valuation",
  "Verdict",
  "Witness",
];

export const MATCHERS = ["toSatisfyClaim", "toViolateClaim"];

export const EXPORT_PATHS = [".", "./vitest", "./scenario.schema.json", "./package.json"];

export const MECHANISMS = [
  "m1-supply",
  "m-add",
  "m-bd",
  "m-sbb",
  "vcg",
  "mcafee",
  "sbba",
  "k-double",
  "first-price",
  "second-price",
  "fixed-price",
  "strongly-balanced",
  "command",
];

export const STRATEGIES = [
  "withhold",
  "accept-at-loss",
  "trim",
  "pad",
  "swap",
  "assume-delivery",
  "scale",
  "shift",
  "change-item",
  "drop-clause",
  "another-type",
  "linear",
  "search",
];

const ANALYSIS = ["--seed", "--markets", "--method", "--workers", "--timeout", "--redis", "--wait"];

export const FLAGS = {
  run: [...ANALYSIS, "--out", "--resume"],
  report: ["--out"],
  replay: ["--scenario", "--claim", "--full", "--code", "--out"],
  hunt: [
    "--claim",
    "--options",
    "--kind",
    "--buyers",
    "--sellers",
    "--items",
    "--types",
    "--valuations",
    "--unit-supply",
    "--markets",
    "--out",
    "--seed",
    "--workers",
    "--timeout",
  ],
  worker: ["--redis", "--workers", "--timeout"],
  check: [...ANALYSIS, "--baseline", "--update", "--junit", "--markdown"],
  init: [],
  list: [],
};

const METHODS = ["auto", "exact", "sampled"];
const HUNTED = [
  "dsic",
  "bic",
  "ex-post-ir",
  "interim-ir",
  "wbb",
  "sbb",
  "dsbb",
  "approximation",
  "collusion-proof",
  "false-name-proof",
];

/** The values of those flags that take one from a list. */
export const CHOICES = {
  run: METHODS,
  check: METHODS,
  replay: [...HUNTED, "equilibrium"],
  hunt: [...HUNTED, "two-sided", "one-sided", "exchange"],
};
