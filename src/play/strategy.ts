import type { ZodType } from "zod";
import type { Bundle } from "../market/bundle.ts";
import type { Agent, Market } from "../market/market.ts";
import type { Valuation } from "../market/valuation.ts";
import type { Posting } from "./mechanism.ts";
import type { QueryKind, Selection } from "./query.ts";

/** A query put to her earlier in this run, with her answer where it was a selection. */
export type Exchange = { query: Selection; answer: Bundle } | { query: { kind: "bid" | "report" } };

/** All that an agent knows when she answers, beside what is public. */
export interface View {
  readonly type: Valuation;
  readonly history: readonly Exchange[];
}

/** One way to play. Whatever it leaves out is answered truthfully. */
export interface Deviation {
  /** Completes "she gains by…": "halving her values". */
  readonly label: string;
  /** The type that she acts as, in every answer. */
  pose?(type: Valuation): Valuation;
  /** Each of these gets the answer that she would otherwise give, and returns the one that she does. */
  bid?(honest: number, view: View): number;
  report?(honest: Valuation, view: View): Valuation;
  select?(honest: Bundle, query: Selection, view: View): Bundle;
}

/** A deviation, and the queries whose answers it can change, as `QUERY_BITS`. */
export interface Play {
  readonly deviation: Deviation;
  readonly queries: number;
}

/** What is public. It holds no types and no coins. */
export interface Setting {
  readonly agent: Agent;
  readonly market: Market;
  readonly posting: Posting;
}

export interface Strategy<Options = unknown> {
  name: string;
  description?: string;
  /** Checks the scenario's options and fills in defaults. Without it, they are passed on as written. */
  options?: ZodType<Options>;
  /** The queries whose answers it can change. Agents who get none of them skip it. Default: all. */
  queries?: readonly QueryKind[];
  /** The deviations to try for one agent; none where it does not apply. */
  deviations(setting: Setting, options: Options): Deviation[];
}

// biome-ignore lint/suspicious/noExplicitAny: the engine only hands a strategy its own options back
export type AnyStrategy = Strategy<any>;

export function defineStrategy<Options = Record<string, unknown>>(
  strategy: Strategy<Options>,
): Strategy<Options> {
  return strategy;
}
