import type { Valuation } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import { marginalsOf } from "../market/valuations/marginal.ts";

/** Some units that are each worth the same to her. */
export interface Block {
  amount: number;
  count: number;
}

/** What her first `most` units of one good are worth, the highest first. It may list fewer. */
export function blocksOf(valuation: Valuation, good: number, most: number): Block[] {
  const { perUnit, additive } = kindOf(valuation);
  if (!perUnit) return most > 0 ? [{ amount: valuation.value([good]), count: additive ? most : 1 }] : [];
  const marginals = marginalsOf(valuation, good).sort((a, b) => b - a);
  return marginals.slice(0, most).map((amount) => ({ amount, count: 1 }));
}

/** The amount of the nth unit in some blocks, counting from 1. Undefined past their end. */
export function nthUnit(blocks: readonly Block[], rank: number): number | undefined {
  let passed = 0;
  for (const { amount, count } of blocks) {
    passed += count;
    if (passed >= rank) return amount;
  }
  return undefined;
}
