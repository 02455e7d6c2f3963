import { spend } from "../../common/effort.ts";
import { Scratch } from "../../common/scratch.ts";
import { firstItems } from "../../market/bundle.ts";
import { type Bids, NONE } from "./bids.ts";

const tableMemory = new Scratch();
const rowMemory = new Scratch();

/**
 * Dynamic programming over sets of items, held as bits. Row d of the table has, for each set, the most that
 * the choosers from the dth on and the additive agents can make of it.
 */
export function chooseBySubsets(bids: Bids, tolerance: number): void {
  const choosers = firstItems(bids.agents).filter((agent) => bids.chooses(agent));
  const sets = 1 << bids.items;
  const table = tableMemory.floats((choosers.length + 1) * sets);
  const last = choosers.length * sets;
  table[last] = 0;
  for (let set = 1; set < sets; set++) {
    table[last + set] = table[last + (set & (set - 1))] + bids.reserve[lowestItem(set)];
  }
  spend(300 + 2 * sets);
  for (let depth = choosers.length - 1; depth > 0; depth--)
    fillRow(bids, choosers[depth], table, depth * sets);
  let left = sets - 1;
  for (let depth = 0; depth < choosers.length; depth++) {
    left ^= takeShare(bids, choosers[depth], table, depth * sets, left, tolerance / (choosers.length + 1));
  }
}

function fillRow(bids: Bids, agent: number, table: Float64Array, row: number): void {
  const { firstClause, firstEntry, item, amount } = bids;
  const sets = 1 << bids.items;
  const next = row + sets;
  table.copyWithin(row, next, next + sets);
  for (let clause = firstClause[agent]; clause < firstClause[agent + 1]; clause++) {
    const size = firstEntry[clause + 1] - firstEntry[clause];
    if (bids.whole[agent] || size === 1) {
      offer(table, row, next, sets, setOf(bids, clause), bids.worth[clause]);
      continue;
    }
    // Within a clause the items are independent, so they can be offered one at a time.
    const trial = rowMemory.floats(sets);
    trial.set(table.subarray(next, next + sets));
    for (let entry = firstEntry[clause]; entry < firstEntry[clause + 1]; entry++) {
      offer(trial, 0, 0, sets, 1 << item[entry], amount[entry]);
    }
    for (let set = 0; set < sets; set++) if (trial[set] > table[row + set]) table[row + set] = trial[set];
    spend(3 * sets);
  }
}

/** Lets each set that holds `part` give it up for `worth`, and make of the rest what the row `from` does. */
function offer(
  table: Float64Array,
  row: number,
  from: number,
  sets: number,
  part: number,
  worth: number,
): void {
  let steps = 0;
  for (let set = part; set < sets; set = (set + 1) | part, steps++) {
    const total = table[from + (set ^ part)] + worth;
    if (total > table[row + set]) table[row + set] = total;
  }
  spend(4 * steps);
}

/** Chooses her earliest clause that leads to the most welfare, and returns the most items that it can take. */
function takeShare(bids: Bids, agent: number, table: Float64Array, row: number, left: number, slack: number) {
  const { firstClause, firstEntry, item, amount } = bids;
  const next = row + (1 << bids.items);
  let share = 0;
  let toBeat = -Infinity;
  let steps = 0;
  for (let clause = firstClause[agent]; clause < firstClause[agent + 1]; clause++) {
    const wanted = setOf(bids, clause);
    if (bids.whole[agent] && (wanted & left) !== wanted) continue;
    for (let part = wanted & left; part > 0; part = bids.whole[agent] ? 0 : (part - 1) & wanted & left) {
      let total = table[next + (left ^ part)];
      for (let entry = firstEntry[clause]; entry < firstEntry[clause + 1]; entry++, steps++) {
        total += ((part >> item[entry]) & 1) * amount[entry];
      }
      if (total <= toBeat) continue;
      toBeat = total + slack;
      share = part;
      bids.chosen[agent] = clause;
    }
  }
  spend(2 * steps);
  if (table[next + left] <= toBeat) return share;
  bids.chosen[agent] = NONE;
  return 0;
}

function setOf({ firstEntry, item }: Bids, clause: number): number {
  let set = 0;
  for (let entry = firstEntry[clause]; entry < firstEntry[clause + 1]; entry++) set |= 1 << item[entry];
  return set;
}

function lowestItem(set: number): number {
  return 31 - Math.clz32(set & -set);
}
