// Carries out an outcome that says only what each party ends with.

import { sumSimple } from "simple-statistics";
import { Fault } from "../../common/errors.ts";
import { groupBy } from "../../common/group-by.ts";
import { AMOUNT_SLACK } from "../../market/holding.ts";
import { reallocate } from "../../mechanisms/reallocate.ts";
import type { Party, Round } from "../../play/mechanism.ts";
import type { Outcome } from "./protocol.ts";

export function settle({ moves, payments }: Outcome, round: Round): void {
  const { market, agents, auctioneer, give, charge } = round;
  if (!market.supply && moves.every(([, , amount]) => amount === 1)) {
    for (const [item, position] of moves) {
      const taker = agents[position] ?? auctioneer;
      if (market.owners[item] !== taker.index) give([item], taker);
    }
  } else {
    for (const [item, named] of groupBy(moves, ([moved]) => moved))
      reallocate(round, item, endings(round, item, named));
  }
  for (const [position, amount] of payments) charge(agents[position], amount);
}

/** Owners who are not named keep what is left, where that leaves no doubt. */
function endings(
  { market, agents, auctioneer, amountHeld }: Round,
  item: number,
  named: Outcome["moves"],
): Map<Party, number> {
  const ends = new Map<Party, number>();
  for (const [, position, amount] of named) {
    const party = agents[position] ?? auctioneer;
    ends.set(party, (ends.get(party) ?? 0) + amount);
  }
  const left = Math.max(0, (market.supply?.[item] ?? 1) - sumSimple([...ends.values()]));
  const keepers = agents.filter((agent) => !ends.has(agent) && amountHeld(agent, item) > 0);
  const kept = sumSimple(keepers.map((agent) => amountHeld(agent, item)));
  if (keepers.length > 1 && left > AMOUNT_SLACK && left < kept - AMOUNT_SLACK)
    throw new Fault(
      `its allocation does not say whose units of ${market.itemNames[item]} were sold. Name each owner, with the number that she ends with`,
    );
  if (left < kept) for (const keeper of keepers) ends.set(keeper, left / keepers.length);
  ends.set(auctioneer, (ends.get(auctioneer) ?? 0) + Math.max(0, left - kept));
  return ends;
}
