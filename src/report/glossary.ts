import type { Verdict } from "../results/format.ts";

export const VERDICT_TERMS: Record<Verdict, { sign: string; gloss: string; meaning: string }> = {
  proved: {
    sign: "✓",
    gloss: "every case checked, in this market",
    meaning:
      "Every profile of types, coin and legal answer that the claim speaks of was enumerated, and none breaks it. It says nothing of any other market.",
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
    "The best deviation's expected utility less that of truthful play, with everyone else truthful. A search gives a lower bound on it: the regret found.",
  ],
];
