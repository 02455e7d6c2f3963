import { Fault } from "../common/errors.ts";
import type { Market } from "../market/market.ts";
import type { Role } from "../market/spec.ts";
import { atMost, toleranceAt } from "../market/tolerance.ts";
import { replaceInOrder, sortInto } from "../numerics/sort.ts";
import { type Leeway, Reading } from "./leeway.ts";
import type { Coins, Participant, Party, Ranking } from "./mechanism.ts";
import type { Player } from "./player.ts";
import { REMEMBERED, type StandingBids } from "./standing-bids.ts";

/** With more bids than this to ask for, sorting afresh is quicker than patching. */
const MOST_PATCHES = 4;

/** One side's bids in order. Runs mostly differ in one agent, so she alone is asked, and patched into the last order. */
export class RankedBids implements Ranking {
  readonly size: number;
  readonly agents: readonly Participant[];
  private readonly role: Role;
  private readonly market: Market;
  private readonly standing: StandingBids;
  private readonly players: readonly Player[];
  /** The latest run that has asked for this ranking, how often, and what it has read. */
  run = -1;
  times = 0;
  private readonly reading = new Reading();
  private readonly coins: Coins;
  private readonly coin: string;
  /** Where each of the game's agents is among these, or -1. */
  private readonly positions: Int32Array;
  /** Bids are kept negated, so that on either side the keenest come first. */
  private readonly sign: number;
  private readonly keys: Float64Array;
  private readonly sorted: Float64Array;
  /** Ascending: the positions of those who must be asked. With too many to list, everyone must. */
  private readonly due = new Int32Array(MOST_PATCHES + 1);
  private dueCount = MOST_PATCHES + 1;
  private withdrawalsSeen = 0;
  /** A place in `sorted`. The next patch is mostly of the same bid. */
  private lastPatched = 0;

  constructor(
    role: Role,
    agents: readonly Participant[],
    market: Market,
    players: readonly Player[],
    standing: StandingBids,
    coins: Coins,
  ) {
    this.size = agents.length;
    this.agents = agents;
    this.role = role;
    this.market = market;
    this.standing = standing;
    this.players = players;
    this.coins = coins;
    this.coin = `the tie goes to the next tied ${role}`;
    this.positions = new Int32Array(standing.amounts.length).fill(-1);
    for (let at = 0; at < agents.length; at++) this.positions[agents[at].index] = at;
    this.sign = role === "buyer" ? -1 : 1;
    this.keys = new Float64Array(this.size);
    this.sorted = new Float64Array(this.size);
  }

  /** As if it asked everyone in turn. If a bid throws, those not yet patched in are still due. */
  collect(run: number): void {
    // Someone who is asked again may answer otherwise.
    this.times = run === this.run ? this.times + 1 : 1;
    if (this.times > 1) this.reading.close();
    else this.reading.begin();
    this.run = run;
    if (this.standing.withdrawals !== this.withdrawalsSeen) this.noteWithdrawals();
    if (this.dueCount > MOST_PATCHES) this.collectAll();
    else if (this.dueCount > 0) this.patch();
  }

  /** A ranking that is to be made afresh needs no patch. */
  move(agent: number, bid: number): void {
    const position = this.positions[agent];
    if (position >= 0 && this.dueCount <= MOST_PATCHES) this.replace(position, this.sign * bid);
  }

  private replace(position: number, key: number): void {
    const { keys } = this;
    this.lastPatched = replaceInOrder(this.sorted, keys[position], key, this.lastPatched);
    keys[position] = key;
  }

  private ask(position: number): number {
    const { standing } = this;
    const { index } = this.agents[position];
    if (index !== standing.early) {
      const amount = standing.amounts[index];
      return this.sign * (amount >= 0 ? amount : this.players[index].bid());
    }
    standing.early = -1;
    return this.sign * standing.earlyAnswer;
  }

  private patch(): void {
    const { standing, due, keys, agents, dueCount: count } = this;
    for (let i = 0; i < count; i++) {
      const key = this.ask(due[i]);
      if (key !== keys[due[i]]) this.replace(due[i], key);
    }
    let kept = 0;
    for (let i = 0; i < count; i++) if (standing.amounts[agents[due[i]].index] < 0) due[kept++] = due[i];
    this.dueCount = kept;
  }

  private noteWithdrawals(): void {
    const { standing } = this;
    if (standing.withdrawals - this.withdrawalsSeen > REMEMBERED) this.dueCount = MOST_PATCHES + 1;
    else
      for (let next = this.withdrawalsSeen; next < standing.withdrawals; next++)
        this.makeDue(this.positions[standing.withdrawn(next)]);
    this.withdrawalsSeen = standing.withdrawals;
  }

  private makeDue(position: number): void {
    const { due } = this;
    if (position < 0 || this.dueCount > MOST_PATCHES) return;
    for (let i = 0; i < this.dueCount; i++) if (due[i] === position) return;
    let at = this.dueCount++;
    for (; at > 0 && due[at - 1] > position; at--) due[at] = due[at - 1];
    due[at] = position;
  }

  private collectAll(): void {
    const { keys, agents, size } = this;
    for (let at = 0; at < size; at++) keys[at] = this.ask(at);
    sortInto(this.sorted, keys, size);
    this.dueCount = 0;
    for (let at = 0; at < size; at++) if (this.standing.amounts[agents[at].index] < 0) this.makeDue(at);
  }

  nth(rank: number): number {
    if (!this.has(rank)) return this.sign * keyPastTheLast(rank);
    this.reading.read(rank, rank);
    return this.sign * this.sorted[rank - 1];
  }

  /** For the buyers: the last rank whose bid meets its ask. Bids fall and asks rise, so it and the next decide that. */
  lastToMeet(asks: RankedBids, guess: number): number {
    const { market, sorted } = this;
    const pairs = Math.min(this.size, asks.size);
    let last = guess;
    while (last < pairs && atMost(market, asks.sorted[last], -sorted[last])) last++;
    while (last > 0 && !atMost(market, asks.sorted[last - 1], -sorted[last - 1])) last--;
    const first = Math.max(1, last);
    const next = Math.min(pairs, last + 1);
    if (pairs === 0) return 0;
    this.reading.read(first, next);
    asks.reading.read(first, next);
    return last;
  }

  private has(rank: number): boolean {
    return (rank | 0) === rank && rank >= 1 && rank <= this.size;
  }

  bidOf(agent: Party): number {
    const position = this.positions[agent?.index];
    if (!(position >= 0)) throw new Fault(`it looked among the ${this.role}s' bids for someone else's`);
    this.standing.show(agent.index);
    return Math.abs(this.keys[position]);
  }

  /** Coins are tossed only if a tie straddles the cut, with a leaf for each result. */
  keenest(count: number): Participant[] {
    const { keys, agents } = this;
    if (count === 0) return [];
    if (!this.cutsCleanly(count)) return this.keenestByLot(count);
    if (count === 1) return [agents[this.positionOfFirst()]];
    const cut = this.sorted[count - 1];
    const chosen: Participant[] = [];
    for (let at = 0; chosen.length < count; at++) if (keys[at] <= cut) chosen.push(agents[at]);
    return chosen;
  }

  private positionOfFirst(): number {
    const { keys, sorted } = this;
    let at = 0;
    while (keys[at] !== sorted[0]) at++;
    return at;
  }

  /** Whether no tie straddles the cut after the `count` keenest. */
  cutsCleanly(count: number): boolean {
    if (!this.has(count)) throw new Fault(`it chose the keenest ${count} ${this.role}s, out of ${this.size}`);
    if (count === this.size) return true;
    const cut = this.sorted[count - 1];
    const next = this.sorted[count];
    this.reading.cut(count);
    if (next > cut + this.market.tolerance) return true;
    this.reading.close();
    return next > cut + toleranceAt(this.market, Math.abs(cut));
  }

  findLeeway(agent: number, into: Leeway): void {
    const key = this.keys[this.positions[agent]];
    this.reading.findLeeway(this.sorted, key, this.sign, this.market.tolerance, into);
  }

  /** Where the cut is clean: the agent, if she is among the `count` keenest. */
  amongKeenest(agent: number, count: number): Participant | undefined {
    const position = this.positions[agent];
    return position >= 0 && this.keys[position] <= this.sorted[count - 1] ? this.agents[position] : undefined;
  }

  private keenestByLot(count: number): Participant[] {
    const { keys, size } = this;
    const cut = this.sorted[count - 1];
    const tolerance = toleranceAt(this.market, Math.abs(cut));
    const [low, high] = [cut - tolerance, cut + tolerance];
    let places = count;
    let tied = 0;
    for (let at = 0; at < size && this.sorted[at] <= high; at++) {
      if (this.sorted[at] < low) places--;
      else tied++;
    }
    const chosen: Participant[] = [];
    for (let at = 0; chosen.length < count; at++) {
      if (keys[at] > high) continue;
      if (keys[at] >= low) {
        if (!this.coins.flip(places / tied--, this.coin)) continue;
        places--;
      }
      chosen.push(this.agents[at]);
    }
    return chosen;
  }
}

function keyPastTheLast(rank: number): number {
  if (Number.isInteger(rank) && rank >= 1) return Infinity;
  throw new Fault(`it asked for the bid of rank ${rank}, and ranks count from 1`);
}
