import type { Delivery, Lot } from "../allocation/demand/menu.ts";
import { Fault } from "../common/errors.ts";
import { type Bundle, bundleOf } from "../market/bundle.ts";
import type { Prior } from "../market/prior.ts";
import type { Role } from "../market/spec.ts";
import type { Valuation } from "../market/valuation.ts";
import { checkAmounts } from "./amounts.ts";
import type { Ledger } from "./ledger.ts";
import type { Participant } from "./mechanism.ts";
import type { Player } from "./player.ts";
import { effortOfAsking, lotOf, offersOf, requestOf, type Selection } from "./query.ts";
import type { RepeatedAnswers } from "./repeated-answers.ts";
import type { StandingBids } from "./standing-bids.ts";

/** A mechanism's side of an agent. It checks each query, and keeps her type out of reach. */
export class CheckedParticipant implements Participant {
  readonly index: number;
  readonly id: string;
  readonly role: Role;
  readonly group: string;
  readonly items: Bundle;
  readonly scope: Bundle;
  readonly prior: Prior;
  declare readonly units?: readonly number[];
  declare readonly scopeUnits?: readonly number[];
  declare readonly budget?: number;
  declare readonly strategic?: false;
  readonly #player: Player;
  readonly #ledger: Ledger;
  readonly #standingBids: StandingBids;
  readonly #repeated: RepeatedAnswers;

  constructor(player: Player, ledger: Ledger, standingBids: StandingBids, repeated: RepeatedAnswers) {
    const { agent } = player;
    this.index = agent.index;
    this.id = agent.id;
    this.role = agent.role;
    this.group = agent.group;
    this.items = agent.items;
    this.scope = agent.scope;
    this.prior = agent.prior;
    const { units, scopeUnits, budget, strategic } = agent;
    if (units) Object.assign(this, { units, scopeUnits });
    if (budget !== undefined || strategic === false) Object.assign(this, { budget, strategic });
    this.#player = player;
    this.#ledger = ledger;
    this.#standingBids = standingBids;
    this.#repeated = repeated;
  }

  bid(): number {
    const standing = this.#standingBids;
    // Here and below: any offer that waits must come first.
    this.#ledger.catchUp();
    standing.ask(this.index);
    const amount = standing.amounts[this.index];
    return amount >= 0 ? amount : this.#player.bid();
  }

  report(): Valuation {
    this.#ledger.catchUp();
    return this.#player.report();
  }

  sells(items: Bundle, price: number, amounts?: readonly number[]): boolean {
    return (this.#recalled() ?? this.#offer("sell", [lotOf(items, price, amounts)])).length > 0;
  }

  sellsAmong(lots: readonly Lot[]): readonly number[] {
    return this.#recalled() ?? this.#offer("sell", lots);
  }

  buys(items: Bundle, price: number, amounts?: readonly number[]): boolean {
    return (this.#recalled() ?? this.#offer("buy", [lotOf(items, price, amounts)])).length > 0;
  }

  demand(shelf: Bundle, prices: ArrayLike<number>, delivery?: Delivery): Bundle {
    return this.#recalled() ?? this.#request(shelf, prices, delivery);
  }

  /** A deviation follows the run, and so must meet every query. */
  #recalled(): Bundle | undefined {
    this.#ledger.catchUp();
    return this.#player.deviation ? undefined : this.#repeated.recall(this.index);
  }

  #ask(query: Selection): Bundle {
    const player = this.#player;
    const answer = player.select(query);
    if (!player.deviation) this.#repeated.keep(answer, effortOfAsking(player.type, query));
    return answer;
  }

  #request(shelf: Bundle, prices: ArrayLike<number>, delivery?: Delivery): Bundle {
    const items = this.#checked(shelf);
    for (let i = 0; i < items.length; i++) {
      const price = prices[items[i]];
      if (price === undefined) throw this.#unpriced(items[i]);
      this.#checkPrice(price);
    }
    const { divided } = this.#ledger;
    if (divided && delivery)
      throw new Fault(
        `it asked ${this.id} about an uncertain delivery, which is not defined for units or fractions`,
      );
    return this.#ask(
      requestOf(items, prices, this.#held(), delivery, divided ? this.#heldAmounts() : undefined),
    );
  }

  #offer(kind: "sell" | "buy", offered: readonly Lot[]): readonly number[] {
    let lots = offered;
    let divided = this.#ledger.divided;
    for (let i = 0; i < lots.length; i++) {
      const { items, price, amounts } = lots[i];
      this.#checkPrice(price);
      const sorted = this.#checked(items);
      if (amounts) {
        checkAmounts(items, amounts);
        divided = true;
        const summed = sorted.map((item) =>
          amounts.reduce((sum, amount, at) => (items[at] === item ? sum + amount : sum), 0),
        );
        lots = lots.with(i, lotOf(sorted, price, summed));
      } else if (sorted !== items) lots = lots.with(i, lotOf(sorted, price));
    }
    return this.#ask(offersOf(kind, lots, this.#held(), divided ? this.#heldAmounts() : undefined));
  }

  #held(): Bundle {
    return this.#ledger.holdings(this.index);
  }

  #heldAmounts(): number[] {
    return this.#held().map((item) => this.#ledger.amountHeld(this.index, item));
  }

  /** Mechanisms may list items in any order. */
  #checked(items: Bundle): Bundle {
    if (!Array.isArray(items))
      throw new Fault(`it asked ${this.id} about ${String(items)}, not a list of items`);
    let ascending = true;
    for (let i = 0; i < items.length; i++) {
      if (typeof items[i] !== "number" || this.#ledger.holders[items[i]] === undefined) {
        throw new Fault(
          `it asked ${this.id} about the item ${JSON.stringify(items[i])}, which does not exist`,
        );
      }
      if (i > 0 && items[i] <= items[i - 1]) ascending = false;
    }
    return ascending ? items : bundleOf(items);
  }

  #unpriced(item: number): Fault {
    return new Fault(
      `it quoted ${this.id} no price for item ${item}. \`prices\` goes by item number, not by place in the list`,
    );
  }

  #checkPrice(price: number): void {
    if (!Number.isFinite(price)) throw new Fault(`it quoted ${this.id} a price of ${price}`);
  }
}
