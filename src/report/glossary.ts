import type { Claim } from "../play/claims.ts";
import type { Verdict } from "../results/format.ts";

export const CLAIM_TERMS: Record<Claim, { label: string; gloss: string; meaning: string }> = {
  dsic: {
    label: "DSIC",
    gloss: "truthful at every profile",
    meaning:
      "No agent gains by deviating at any profile of types, even with a deviation chosen to suit the profile. Gains are averaged over the mechanism's coins.",
  },
  bic: {
    label: "BIC",
    gloss: "truthful on average",
    meaning: "No type of any agent gains by deviating, on average over the others' types.",
  },
  "ex-post-ir": {
    label: "Ex-post IR",
    gloss: "never a loss",
    meaning: "Truthful play never leaves an agent below the value of her endowment, for any types and coins.",
  },
  "interim-ir": {
    label: "Interim IR",
    gloss: "no loss on average",
    meaning: "No type of any agent expects to end below the value of her endowment.",
  },
  wbb: { label: "WBB", gloss: "never a deficit", meaning: "Payments sum to at least zero in every outcome." },
  sbb: { label: "SBB", gloss: "payments cancel", meaning: "Payments sum to exactly zero in every outcome." },
  dsbb: {
    label: "DSBB",
    gloss: "direct trades only",
    meaning:
      "Every outcome splits into bilateral trades. Each item moves once, money goes only against an item, and nothing passes to or from the auctioneer.",
  },
  approximation: {
    label: "Approximation",
    gloss: "welfare within its bound",
    meaning:
      "Expected optimal welfare, over the mechanism's, is within the ratio that the mechanism declares.",
  },
  "collusion-proof": {
    label: "Collusion-proof",
    gloss: "no pair gains",
    meaning: "No two agents gain in total by deviating together, with side payments.",
  },
  "false-name-proof": {
    label: "False-name-proof",
    gloss: "no gain from two names",
    meaning: "No agent gains by bidding under a second name as well.",
  },
  equilibrium: {
    label: "Equilibrium",
    gloss: "no gain over the baseline",
    meaning:
      "No type gains by leaving the scenario's baseline strategy while the others follow it, beyond any epsilon that the scenario allows.",
  },
};

export const VERDICT_TERMS: Record<Verdict, { sign: string; gloss: string; meaning: string }> = {
  proved: {
    sign: "✓",
    gloss: "every case checked, in this market",
    meaning:
      "Every profile of types, coin and possible answer was enumerated, and none breaks the claim. It says nothing of any other market.",
  },
  supported: {
    sign: "~",
    gloss: "a search found nothing; no proof",
    meaning:
      "A search found nothing. The result bounds what the deviations tried could gain, or how often the claim could fail. It is not a proof.",
  },
  violated: {
    sign: "✗",
    gloss: "there is a counterexample",
    meaning:
      "There is a witness that replays. It is exact, or significant on samples that took no part in choosing it.",
  },
  inconclusive: {
    sign: "?",
    gloss: "too little evidence",
    meaning:
      "There is too little evidence either way, or nothing was tried. The result says what would settle it.",
  },
};

export const OTHER_TERMS: [term: string, meaning: string][] = [
  ["Claimed", "The mechanism declares the claim for this kind of market."],
  ["Expected", "The scenario says that the claim should hold, or fail. That overrides what is claimed."],
  [
    "Surprise",
    "The verdict is not what was claimed or expected. An inconclusive verdict meets no expectation.",
  ],
  [
    "Regret",
    "The best deviation's expected utility less that of truthful play, with everyone else truthful.",
  ],
];
