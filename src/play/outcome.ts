// An outcome as a user's own claim sees it.

import type { Bundle } from "../market/bundle.ts";
import type { Agent, Market } from "../market/market.ts";
import type { Valuation } from "../market/valuation.ts";

/** An agent at the end of a run. */
export interface Ending extends Agent {
  /** Her true valuation. */
  type: Valuation;
  /** The items that she ends with, and how much of each. */
  holds: Bundle;
  amounts: readonly number[];
  /** A negative amount is paid to her. */
  pays: number;
  utility: number;
}

export interface Outcome {
  market: Market;
  agents: Ending[];
  buyers: Ending[];
  sellers: Ending[];
  /** The auctioneer's takings. */
  surplus: number;
}

/** `true` accepts. `false` or a reason rejects. A number is the breach in money, and at most 0 accepts. */
export type OutcomeTest = (outcome: Outcome) => boolean | string | number;

export function defineClaim(test: OutcomeTest): OutcomeTest {
  return test;
}
