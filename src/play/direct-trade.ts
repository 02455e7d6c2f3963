import { amountIn } from "../market/holding.ts";
import { AUCTIONEER, endowmentOf, type Market } from "../market/market.ts";
import { toleranceAt } from "../market/tolerance.ts";
import { type Ledger, largestInSize } from "./ledger.ts";

/**
 * How far an outcome is from a set of bilateral trades (the paper's Definition 3.4), judged by who ends with
 * what and who pays what. Each item that moved is a channel along which its new holder may pay its old owner
 * any amount, so the question is whether a flow of money along those channels gives everyone's payment.
 */
export function directTradeBreach(market: Market, ledger: Ledger): { stray: number[]; money: number } {
  const stray: number[] = [];
  const network = new Network(ledger.payments, toleranceAt(market, 0));
  for (const item of market.items) {
    const { takers, givers } = partiesTo(item, market, ledger);
    if (takers.includes(AUCTIONEER) || givers.includes(AUCTIONEER)) stray.push(item);
    else for (const taker of takers) for (const giver of givers) network.connect(taker, giver);
  }
  return { stray, money: network.unsettled() };
}

/** Units can be divided, so anyone who ends with more of a good may have had some from anyone who ends with less. */
function partiesTo(item: number, market: Market, ledger: Ledger): Record<"takers" | "givers", number[]> {
  const [holder, owner] = [ledger.holders[item], market.owners[item]];
  if (!ledger.divided)
    return holder === owner ? { takers: [], givers: [] } : { takers: [holder], givers: [owner] };
  const endowed = (party: number) =>
    party === AUCTIONEER
      ? Number(owner === party) * (market.supply?.[item] ?? 1)
      : amountIn(endowmentOf(market.agents[party]), item);
  const change = (party: number) => ledger.amountHeld(party, item) - endowed(party);
  const parties = [AUCTIONEER, ...market.agents.keys()];
  return {
    takers: parties.filter((party) => change(party) > 0),
    givers: parties.filter((party) => change(party) < 0),
  };
}

interface Channel {
  to: number;
  /** Endless in the direction of payment. Backwards, it is what has been paid so far. */
  room: number;
  reverse?: Channel;
}

class Network {
  readonly #owed: Float64Array;
  readonly #channels = new Map<number, Channel[]>();
  readonly #dust: number;

  constructor(payments: Float64Array, tolerance: number) {
    this.#owed = payments.slice();
    this.#dust = tolerance / 1e3;
  }

  connect(payer: number, payee: number): void {
    if (this.#from(payer).some(({ to, room }) => to === payee && room > 0)) return;
    const forward: Channel = { to: payee, room: Infinity };
    forward.reverse = { to: payer, room: 0, reverse: forward };
    this.#from(payer).push(forward);
    this.#from(payee).push(forward.reverse);
  }

  /** The most that any agent still pays or is paid once all that can flow has flowed. */
  unsettled(): number {
    for (const payer of this.#channels.keys()) while (this.#owed[payer] > this.#dust && this.#push(payer));
    return largestInSize(this.#owed);
  }

  /** Sends money along a shortest path to someone who is still due some. */
  #push(payer: number): boolean {
    const paths = new Map<number, Channel[]>([[payer, []]]);
    for (const [agent, path] of paths) {
      if (this.#owed[agent] < -this.#dust) {
        const amount = Math.min(this.#owed[payer], -this.#owed[agent], ...path.map(({ room }) => room));
        for (const channel of path) {
          channel.room -= amount;
          if (channel.reverse) channel.reverse.room += amount;
        }
        this.#owed[payer] -= amount;
        this.#owed[agent] += amount;
        return true;
      }
      for (const channel of this.#from(agent)) {
        if (channel.room > this.#dust && !paths.has(channel.to)) paths.set(channel.to, [...path, channel]);
      }
    }
    return false;
  }

  #from(agent: number): Channel[] {
    const channels = this.#channels.get(agent) ?? [];
    this.#channels.set(agent, channels);
    return channels;
  }
}
