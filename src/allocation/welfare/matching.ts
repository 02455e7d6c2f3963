import { spend } from "../../common/effort.ts";
import { Scratch } from "../../common/scratch.ts";
import { firstItems } from "../../market/bundle.ts";
import { type Bids, NONE } from "./bids.ts";

const weightMemory = new Scratch();

/** For unit-demand agents among additive ones: a matching of greatest gain over the items' reserves. */
export function chooseByMatching(bids: Bids, tolerance: number): void {
  const { items, item, firstClause, firstEntry } = bids;
  const choosers = firstItems(bids.agents).filter((agent) => bids.chooses(agent));
  const rows = Math.min(choosers.length, items);
  const columns = Math.max(choosers.length, items);
  const agentsAreRows = rows === choosers.length;
  const weights = weightMemory.floats(rows * columns).fill(0, 0, rows * columns);
  // A bonus for early agents and items settles ties. Over a whole matching it stays below the tolerance.
  const bonus = tolerance / (2 * rows * rows * columns);
  for (let rank = 0; rank < choosers.length; rank++) {
    for (let clause = firstClause[choosers[rank]]; clause < firstClause[choosers[rank] + 1]; clause++) {
      const at = item[firstEntry[clause]];
      const cell = agentsAreRows ? rank * columns + at : at * columns + rank;
      const gain = bids.worth[clause] - bids.reserve[at];
      if (gain >= 0)
        weights[cell] = Math.max(weights[cell], gain + bonus * (choosers.length - rank) * (items - at));
    }
  }
  const partners = heaviestMatching(weights, rows, columns);
  for (let column = 0; column < columns; column++) {
    if (partners[column] === NONE) continue;
    const agent = choosers[agentsAreRows ? partners[column] : column];
    const at = agentsAreRows ? column : partners[column];
    let most = 0;
    for (let clause = firstClause[agent]; clause < firstClause[agent + 1]; clause++) {
      if (item[firstEntry[clause]] !== at || bids.worth[clause] <= most) continue;
      most = bids.worth[clause];
      bids.chosen[agent] = clause;
    }
  }
}

/** The Hungarian method, for no more rows than columns. Returns each column's row, or `NONE`. */
function heaviestMatching(weights: Float64Array, rows: number, columns: number): number[] {
  // One more column stands for the row being added.
  const partners = new Array<number>(columns + 1).fill(NONE);
  const previous = new Array<number>(columns).fill(NONE);
  const reached = new Array<boolean>(columns + 1);
  const slack = new Array<number>(columns);
  const profits = new Array<number>(rows).fill(0);
  const prices = new Array<number>(columns + 1).fill(0);
  let scans = rows;
  for (let added = 0; added < rows; added++) {
    let column = columns;
    partners[column] = added;
    slack.fill(Infinity);
    reached.fill(false);
    for (; partners[column] !== NONE; scans++) {
      reached[column] = true;
      const row = partners[column];
      let nearest = NONE;
      let step = Infinity;
      for (let other = 0; other < columns; other++) {
        if (reached[other]) continue;
        const gap = profits[row] + prices[other] - weights[row * columns + other];
        if (gap < slack[other]) {
          slack[other] = gap;
          previous[other] = column;
        }
        // Among equals a free column ends the search at once.
        if (slack[other] < step || (slack[other] === step && partners[other] === NONE)) {
          step = slack[other];
          nearest = other;
        }
      }
      for (let other = 0; other <= columns; other++) {
        if (reached[other]) {
          profits[partners[other]] -= step;
          prices[other] += step;
        } else slack[other] -= step;
      }
      column = nearest;
    }
    for (; column !== columns; column = previous[column]) partners[column] = partners[previous[column]];
  }
  spend(1000 + 8 * scans * columns);
  return partners;
}
