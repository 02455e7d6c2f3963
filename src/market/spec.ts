// A market as plain data: it crosses threads and is stored in results.json.

import type { Distribution } from "../numerics/distributions/distribution.ts";
import type { Bundle } from "./bundle.ts";
import type { Terms } from "./valuations/clauses.ts";
import type { ValuationKind } from "./valuations/index.ts";

export interface ValuationSpec<Amount = number> extends Terms<Amount> {
  readonly kind: ValuationKind;
}

/** One component of a prior. Its chance is positive, and its numbers are drawn independently. */
export interface ComponentSpec extends ValuationSpec<Distribution> {
  readonly chance: number;
}

export type Role = "buyer" | "seller" | "trader";

export interface AgentSpec {
  readonly id: string;
  readonly role: Role;
  /** Her endowment. */
  readonly items: Bundle;
  /** The id of the entry whose `count` made her; otherwise her own. */
  readonly group: string;
  readonly prior: readonly ComponentSpec[];
}

export interface MarketSpec {
  /** In a one-sided market the auctioneer holds the items. */
  readonly kind: "two-sided" | "one-sided" | "exchange";
  readonly items: readonly string[];
  /** Buyers come before sellers. */
  readonly agents: readonly AgentSpec[];
}
