// The JSON that a command reads and writes. docs/extending.md describes it.
import { didYouMean } from "../../common/spelling.ts";
import { countOf, formatNumber } from "../../common/wording.ts";
import { AMOUNT_SLACK } from "../../market/holding.ts";
import { endowmentOf, type Market } from "../../market/market.ts";
import { writeHolding, writeValuation } from "../../market/notation.ts";
import type { ValuationSpec } from "../../market/valuation.ts";
import { isMapping } from "../../scenario/data.ts";
import type { Launch, Message } from "./thread-channel.ts";

const VERSION = 1;
const KEYS = ["allocation", "payments", "auctioneer"];

export interface Run {
  reports: readonly ValuationSpec[];
  seed?: number;
}

export interface Outcome {
  /** Each item that is named, the position of an agent (-1 for the auctioneer), and how much of it she ends with. */
  moves: [item: number, taker: number, amount: number][];
  payments: [agent: number, amount: number][];
}

export type Answer = Outcome | { needs: "seed" } | { refuse: string };

/** One market's side of the exchange. */
export class Protocol {
  readonly launch: Launch;
  readonly market: Market;
  /** The effort that is planned for a run. */
  readonly cost: number;
  readonly #opening: string;
  readonly #agents: Map<string, number>;
  readonly #items: Map<string, number>;

  constructor(launch: Launch, market: Market, cost: number, options: unknown, withPriors: boolean) {
    this.launch = launch;
    this.cost = cost;
    this.market = market;
    const { kind, itemNames: names, tolerance } = market;
    const agents = market.agents.map((agent) => ({
      id: agent.id,
      role: agent.role,
      items: writeHolding(endowmentOf(agent), names),
      budget: agent.budget,
      prior: withPriors
        ? agent.prior.components.map((type) => ({ p: type.chance, ...writeValuation(type, names) }))
        : undefined,
    }));
    const supply = market.supply && writeHolding({ items: market.items, amounts: market.supply }, names);
    const shared = { version: VERSION, market: { kind, items: names, supply, agents, tolerance }, options };
    this.#opening = JSON.stringify(shared).slice(0, -1);
    this.#agents = new Map(agents.map(({ id }, position) => [id, position]));
    this.#items = new Map(names.map((name, item) => [name, item]));
  }

  writeRun({ reports, seed }: Run): string {
    const { itemNames } = this.market;
    return JSON.stringify({ reports: reports.map((report) => writeValuation(report, itemNames)), seed });
  }

  writeBatch(runs: readonly Run[]): Message {
    return { text: `${this.#opening},"runs":[${runs.map((run) => this.writeRun(run)).join()}]}` };
  }

  readBatch(text: string, count: number): unknown[] {
    let outcomes: unknown;
    try {
      outcomes = JSON.parse(text);
    } catch {
      throw new Error(`it wrote ${excerpt(text)}, which is not JSON. Other output belongs on stderr`);
    }
    if (!Array.isArray(outcomes))
      throw new Error(`it wrote ${excerpt(outcomes)}, which is not a list of outcomes`);
    if (outcomes.length === count) return outcomes;
    throw new Error(`it gave ${countOf(outcomes.length, "outcome")} for ${countOf(count, "run")}`);
  }

  /** Checked by hand, since this runs millions of times and names such as `__proto__` must survive. */
  readAnswer(reply: unknown, { seed }: Run): Answer {
    if (!isMapping(reply)) throw new Error(`it gave ${excerpt(reply)} for an outcome`);
    if (typeof reply.refuse === "string") return { refuse: reply.refuse };
    if (reply.needs === "seed") {
      if (seed === undefined) return { needs: "seed" };
      throw new Error("it asked for a seed in a run that has one");
    }
    const stray = Object.keys(reply).find((key) => !KEYS.includes(key));
    if (stray !== undefined) {
      const hint = didYouMean(stray, KEYS) || ` The keys are ${KEYS.join(", ")}`;
      throw new Error(`its outcome has the unknown key ${excerpt(stray)}.${hint}`);
    }
    const moves: Outcome["moves"] = [];
    for (const [agent, items] of this.#byAgent(reply.allocation, "allocation"))
      this.#hand(items, agent, moves);
    this.#hand(reply.auctioneer ?? [], -1, moves);
    this.#checkSupply(moves);
    const payments = this.#byAgent(reply.payments, "payments").map(([agent, amount]): [number, number] => {
      if (typeof amount === "number" && Number.isFinite(amount)) return [agent, amount];
      throw new Error(`it set a payment of ${typeof amount === "number" ? amount : excerpt(amount)}`);
    });
    return {
      moves: moves.sort((a, b) => a[0] - b[0] || a[1] - b[1]),
      payments: payments.sort((a, b) => a[0] - b[0]),
    };
  }

  #byAgent(given: unknown, key: string): [agent: number, entry: unknown][] {
    const entries = given ?? {};
    if (!isMapping(entries)) throw new Error(`its ${key} must go by agents' ids, but is ${excerpt(given)}`);
    return Object.entries(entries).map(([id, entry]) => {
      const agent = this.#agents.get(id);
      if (agent === undefined) throw new Error(`its ${key} names ${excerpt(id)}, who is not an agent`);
      return [agent, entry];
    });
  }

  #hand(given: unknown, taker: number, moves: Outcome["moves"]): void {
    if (!Array.isArray(given) && !isMapping(given))
      throw new Error(
        `it moved ${excerpt(given)}, which is not a list of items or a mapping from items to amounts`,
      );
    const entries = Array.isArray(given) ? given.map((name) => [name, 1]) : Object.entries(given);
    for (const [name, amount] of entries) {
      const item = this.#items.get(name);
      if (item === undefined) throw new Error(`it moved the item ${excerpt(name)}, which does not exist`);
      if (typeof amount !== "number" || !(amount >= -AMOUNT_SLACK))
        throw new Error(`it moved ${excerpt(amount)} of ${name}, which is not an amount`);
      moves.push([item, taker, Math.max(0, amount)]);
    }
  }

  #checkSupply(moves: Outcome["moves"]): void {
    const { supply, itemNames } = this.market;
    const totals: number[] = [];
    for (const [item, , amount] of moves) totals[item] = (totals[item] ?? 0) + amount;
    for (const [item] of moves) {
      const most = supply?.[item] ?? 1;
      if (totals[item] <= most + AMOUNT_SLACK) continue;
      const name = itemNames[item];
      throw new Error(
        !supply && totals[item] === 2
          ? `it handed out the item ${name} twice`
          : `it handed out ${formatNumber(totals[item], 7)} of ${name}, and the supply is ${most}`,
      );
    }
  }
}

function excerpt(data: unknown): string {
  return shortened(JSON.stringify(data), 200);
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}
