// What is costly to work out about a market. One worker does it, and the others are told.
import type { Market } from "./market.ts";

/** As JSON, by name. */
export type Estimates = Record<string, string>;

const kept = new WeakMap<Market, Estimates>();

/** From now on, what is estimated about this very market is read from here, or added. */
export function keepEstimates(market: Market, estimates: Estimates): void {
  kept.set(market, estimates);
}

/** `work` must give plain data that depends on the market and the name alone. */
export function estimated<Result>(market: Market, name: string, work: () => Result): Result {
  const estimates = kept.get(market) ?? {};
  estimates[name] ??= JSON.stringify(work());
  return JSON.parse(estimates[name]);
}
