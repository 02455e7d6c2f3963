import type { Delivery, Lot } from "../allocation/demand/menu.ts";
import { Fault } from "../common/errors.ts";
import { type Bundle, bundleOf } from "../market/bundle.ts";
import type { Prior } from "../market/prior.ts";
import type { Role } from "../market/spec.ts";
import type { Valuation } from "../market/valuation.ts";
import type { Ledger } from "./ledger.ts";
import type { Participant } from "./mechanism.ts";
import type { Player } from "./player.ts";

/** A mechanism's side of an agent. It checks each query, and keeps her type out of reach. */
export class CheckedParticipant implements Participant {
  readonly index: number;
  readonly id: string;
  readonly role: Role;
  readonly group: string;
  readonly items: Bundle;
  readonly scope: Bundle;
  readonly prior: Prior;
  readonly #player: Player;
  readonly #ledger: Ledger;
  readonly #standingBids: Float64Array;

  constructor(player: Player, ledger: Ledger, standingBids: Float64Array) {
    const { agent } = player;
    this.index = agent.index;
    this.id = agent.id;
    this.role = agent.role;
    this.group = agent.group;
    this.items = agent.items;
    this.scope = agent.scope;
    this.prior = agent.prior;
    this.#player = player;
    this.#ledger = ledger;
    this.#standingBids = standingBids;
  }

  bid(): number {
    const standing = this.#standingBids[this.index];
    return standing >= 0 ? standing : this.#player.bid();
  }

  report(): Valuation {
    return this.#player.report();
  }

  sells(items: Bundle, price: number): boolean {
    return this.#offer("sell", [{ items, price }]).length > 0;
  }

  sellsAmong(lots: readonly Lot[]): readonly number[] {
    return this.#offer("sell", lots);
  }

  buys(items: Bundle, price: number): boolean {
    return this.#offer("buy", [{ items, price }]).length > 0;
  }

  demand(shelf: Bundle, prices: ArrayLike<number>, delivery?: Delivery): Bundle {
    const items = this.#checked(shelf);
    for (let i = 0; i < items.length; i++) this.#checkPrice(prices[items[i]]);
    return this.#player.select({ kind: "demand", items, prices, held: this.#held(), delivery });
  }

  #offer(kind: "sell" | "buy", offered: readonly Lot[]): readonly number[] {
    let lots = offered;
    for (let i = 0; i < lots.length; i++) {
      const { items, price } = lots[i];
      this.#checkPrice(price);
      const sorted = this.#checked(items);
      if (sorted !== items) lots = lots.with(i, { items: sorted, price });
    }
    return this.#player.select({ kind, lots, held: this.#held() });
  }

  #held(): Bundle {
    return this.#ledger.holdings(this.index);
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

  #checkPrice(price: number): void {
    if (!Number.isFinite(price)) throw new Fault(`it quoted ${this.id} a price of ${price}`);
  }
}
