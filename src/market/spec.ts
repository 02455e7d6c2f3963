// A market as plain data: it crosses threads and is stored in results.json.

import type { Distribution } from "../numerics/distributions/distribution.ts";
import type { Bundle } from "./bundle.ts";

export type ValuationKind = "value" | "additive" | "unitDemand" | "xos" | "xor";

/**
 * Every kind of valuation is some bundles and a flat list of numbers, so that priors, searches and
 * shrinking can vary the numbers without knowing the kind.
 *
 * - `value`: one number. `bundles` is empty when any item will do, or holds a seller's own items.
 * - `additive`, `unitDemand`, `xos`: a bundle for each clause, and a number for each item of each clause
 *   in turn. `additive` has one clause; `unitDemand` has one item in each.
 * - `xor`: a number for each bundle.
 */
export interface ValuationSpec<Amount = number> {
  readonly kind: ValuationKind;
  readonly bundles: readonly Bundle[];
  readonly numbers: readonly Amount[];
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
