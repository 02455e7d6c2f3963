import { spend } from "../../common/effort.ts";
import { Scratch } from "../../common/scratch.ts";
import { type Bundle, NOTHING } from "../../market/bundle.ts";
import { type Valuation, wantsAnyItem } from "../../market/valuation.ts";
import { sortInto } from "../../numerics/sort.ts";
import { type Allocation, addItem, NONE } from "./bids.ts";

const memory = {
  bids: new Scratch(),
  asks: new Scratch(),
  sortedBids: new Scratch(),
  sortedAsks: new Scratch(),
  reserves: new Scratch(),
};
const bidders: number[] = [];
const keepers: number[] = [];

/**
 * For agents to whom any one item will do, among additive ones. An item's ask is the most that an additive
 * agent will give for it, and the highest bids take the items with the lowest asks.
 */
export function allocateBySorting(valuations: readonly Valuation[], items: Bundle): Allocation {
  const size = valuations.length + items.length;
  spend(100 + 8 * size * Math.log2(size + 1));
  const span = items.length === 0 ? 0 : items[items.length - 1] + 1;
  const reserves = memory.reserves.floats(span);
  for (let item = 0; item < span; item++) {
    reserves[item] = 0;
    keepers[item] = NONE;
  }
  const bundles: Bundle[] = new Array(valuations.length);
  const bids = memory.bids.floats(valuations.length);
  let count = 0;
  for (let agent = 0; agent < valuations.length; agent++) {
    const valuation = valuations[agent];
    bundles[agent] = NOTHING;
    if (!wantsAnyItem(valuation)) keep(valuation, agent, reserves, span);
    else if (valuation.numbers[0] > 0) {
      bidders[count] = agent;
      bids[count++] = valuation.numbers[0];
    }
  }
  const asks = memory.asks.floats(items.length);
  for (let at = 0; at < items.length; at++) asks[at] = reserves[items[at]];

  const sortedBids = memory.sortedBids.floats(count);
  const sortedAsks = memory.sortedAsks.floats(items.length);
  sortInto(sortedBids, bids, count);
  sortInto(sortedAsks, asks, items.length);
  const most = Math.min(count, items.length);
  let trades = 0;
  while (trades < most && sortedBids[count - 1 - trades] >= sortedAsks[trades]) trades++;

  const lastBid = trades > 0 ? sortedBids[count - trades] : Infinity;
  const lastAsk = trades > 0 ? sortedAsks[trades - 1] : -Infinity;
  let tiedWinners = countEqual(sortedBids, lastBid, count - trades, count);
  let tiedSales = countEqual(sortedAsks, lastAsk, 0, trades);
  // Of tied items the earliest are kept; but where nobody would keep them, the earliest are sold.
  let tiedKept = lastAsk > 0 ? countEqual(sortedAsks, lastAsk, trades, items.length) : 0;
  let welfare = 0;
  for (let at = 0, next = 0; at < items.length; at++) {
    const item = items[at];
    if (asks[at] < lastAsk || (asks[at] === lastAsk && tiedKept-- <= 0 && tiedSales-- > 0)) {
      while (!(bids[next] > lastBid || (bids[next] === lastBid && tiedWinners-- > 0))) next++;
      bundles[bidders[next]] = [item];
      welfare += bids[next++];
    } else if (keepers[item] !== NONE) {
      addItem(bundles, keepers[item], item);
      welfare += asks[at];
    }
  }
  return { bundles, welfare };
}

function keep({ bundles, numbers }: Valuation, agent: number, reserves: Float64Array, span: number): void {
  const clause = bundles.length === 0 ? NOTHING : bundles[0];
  for (let i = 0; i < clause.length && clause[i] < span; i++) {
    if (numbers[i] <= reserves[clause[i]]) continue;
    reserves[clause[i]] = numbers[i];
    keepers[clause[i]] = agent;
  }
}

function countEqual(amounts: Float64Array, amount: number, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) count += +(amounts[at] === amount);
  return count;
}
