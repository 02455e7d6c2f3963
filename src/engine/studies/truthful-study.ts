// Each market is drawn and played truthfully once, for welfare, for the claims about outcomes and for the search.
import type { Claim } from "../../play/mechanism.ts";
import type { Shard } from "../simulation/markets.ts";
import { mergeOutcomes } from "../tallies/outcomes.ts";
import type { TruthfulTally, Wanted } from "../tallies/truthful-watch.ts";
import { mergeWelfare, noWelfare } from "../tallies/welfare-shortfall.ts";
import type { Analysis } from "./analysis.ts";

/** Played before any deviation, so that a common fault of truthful play is not laid to one. */
const FIRST_MARKETS = 512;

export function truthfulStudy(analysis: Analysis): TruthfulStudy {
  return analysis.once("truthful", () => new TruthfulStudy(analysis));
}

export class TruthfulStudy {
  private readonly analysis: Analysis;
  readonly markets: { welfare: number; outcomes: number };
  #tally: TruthfulTally = { welfare: noWelfare(), breaches: {} };
  readonly #claims: Claim[];
  readonly #costs: { welfare: number; outcomes: number };
  /** Whether the search plays these markets just as this would. */
  readonly #shared: boolean;
  #played = 0;

  constructor(analysis: Analysis) {
    const { plan } = analysis;
    this.analysis = analysis;
    const watched = analysis.claims
      .map((claim) => claim.screenedBy ?? claim)
      .filter(({ holdsFor }) => holdsFor === "outcome");
    this.#claims = [...new Set(watched.map(({ name }) => name))];
    const checks = this.#claims.length > 0;
    this.#costs = { welfare: plan.welfareCost, outcomes: checks ? 2 * plan.playCost : 0 };
    this.markets = {
      welfare: plan.truthfulMarkets(this.#costs.welfare),
      outcomes: checks ? plan.truthfulMarkets(this.#costs.outcomes) : 0,
    };
    const drawnAlike = !plan.exact && !plan.recurs && !plan.scenario.market.log;
    // Under `--runs`, a search may leave none for the rest.
    this.#shared = drawnAlike && plan.truthfulCoins === "every" && !plan.pilot.batches && !plan.options.runs;
  }

  /** Plays the edge cases, and the markets that cannot be left to the search. */
  async begin(): Promise<void> {
    const { analysis } = this;
    const { plan } = analysis;
    await this.#playUpTo(this.#shared ? FIRST_MARKETS : Infinity);
    const edges = plan.recurs || this.markets.outcomes === 0 ? 0 : analysis.edgesFor(this.markets.outcomes);
    const shards = analysis.edgeShards(edges, this.#costs.outcomes, plan.truthfulCoins);
    await this.#play(
      shards.map((shard) => ({ ...shard, outcomes: { from: 0, to: edges, claims: this.#claims } })),
    );
  }

  /** Plays the markets that no search has, and gives the tally of them all. */
  async whole(): Promise<TruthfulTally> {
    await this.#playUpTo(Infinity);
    return this.#tally;
  }

  /** What is still to be measured in a shard of the search. Its shards must come in order, and each be given to `absorb`. */
  wantedIn({ source, to }: Shard): Wanted | undefined {
    return this.#shared && source.kind === "sampled" && to > this.#played ? this.#wanted() : undefined;
  }

  absorb({ welfare, breaches }: TruthfulTally, played = this.#played): void {
    this.#tally = {
      welfare: mergeWelfare(this.#tally.welfare, welfare),
      breaches: mergeOutcomes(this.#tally.breaches, breaches),
    };
    this.#played = played;
  }

  #wanted(): Wanted {
    const { markets } = this;
    const from = this.#played;
    return {
      welfare: { from, to: markets.welfare },
      outcomes: markets.outcomes > 0 ? { from, to: markets.outcomes, claims: this.#claims } : undefined,
    };
  }

  async #playUpTo(limit: number): Promise<void> {
    const { analysis, markets } = this;
    const from = this.#played;
    const pass = (wanted: Wanted, last: number, cost: number) =>
      Math.min(limit, last) > from
        ? analysis
            .truthfulShards({ from, to: Math.min(limit, last) }, cost)
            .map((shard) => ({ ...shard, ...wanted }))
        : [];
    const { welfare, outcomes } = this.#wanted();
    const costs = this.#costs;
    const last = Math.max(markets.welfare, markets.outcomes);
    await this.#play(
      analysis.plan.scenario.market.log
        ? [
            ...pass({ welfare }, markets.welfare, costs.welfare),
            ...pass({ outcomes }, markets.outcomes, costs.outcomes),
          ]
        : pass({ welfare, outcomes }, last, Math.max(costs.welfare, costs.outcomes)),
    );
    this.#played = Math.max(from, Math.min(limit, last));
  }

  async #play(inputs: (Shard & Wanted)[]): Promise<void> {
    for (const tally of await this.analysis.run("truthful", inputs)) this.absorb(tally);
  }
}
