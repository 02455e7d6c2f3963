import { offTheClock } from "../../common/effort.ts";
import { Fault, InputError, isFault, isInputError, messageOf } from "../../common/errors.ts";
import { didYouMean } from "../../common/spelling.ts";
import { type Estimates, keepEstimates } from "../../market/estimates.ts";
import { buildMarket, type Market, type MarketRules } from "../../market/market.ts";
import type { MarketSpec } from "../../market/spec.ts";
import { kindsFor } from "../../market/valuations/index.ts";
import { costOf } from "../../play/cost.ts";
import { type AnyMechanism, type Claim, declaredClaims, type Posting } from "../../play/mechanism.ts";
import { QUERY_BITS } from "../../play/query.ts";
import type { AnyStrategy, Deviation, Play } from "../../play/strategy.ts";
import { Allowance } from "./allowance.ts";
import { type Properties, withWeakerClaims } from "./property.ts";

export interface ConfiguredStrategy {
  strategy: AnyStrategy;
  options: unknown;
}

/** The code that a scenario names, with its options checked. */
export interface ScenarioCode extends MarketRules {
  mechanism: AnyMechanism;
  options: unknown;
  strategies: ConfiguredStrategy[];
  search: boolean;
  claims: Properties;
  baseline: (ConfiguredStrategy & { agents: number[] })[];
}

/** One of an agent's named deviations. No two have the same strategy and label. */
export interface NamedDeviation extends Play {
  strategy: string;
  label: string;
}

/** A mechanism prepared for a market. A worker keeps it from one task to the next. */
export class PreparedMechanism {
  readonly code: ScenarioCode;
  readonly spec: MarketSpec;
  readonly market: Market;
  readonly estimates: Estimates;
  readonly state: unknown;
  readonly posting: Posting;
  readonly ratio: number | undefined;
  readonly declares: Claim[];
  readonly cost: number;
  readonly allowance: Allowance;
  readonly #named: (NamedDeviation[] | undefined)[];
  readonly #joined = new Map<string, PreparedMechanism>();

  /** With the `estimates` of another that was prepared for the same market, it is quicker, and the same. */
  constructor(code: ScenarioCode, spec: MarketSpec, estimates?: Estimates) {
    this.code = code;
    this.spec = spec;
    const { mechanism, options } = code;
    const market = buildMarket(spec, code);
    const attempt = <Result>(work: () => Result) => blaming(`The mechanism ${mechanism.name}`, work);
    this.market = market;
    this.estimates = { ...estimates };
    keepEstimates(market, this.estimates);
    this.#named = market.agents.map(() => undefined);
    const foreign = code.reports?.kinds?.find((kind) => !kindsFor(market).includes(kind));
    if (foreign)
      throw new InputError(
        `In a market ${market.supply ? "with" : "without"} units, no report can be ${foreign}.`,
        ["reports", "kinds"],
      );
    this.allowance = new Allowance(market, code.tolerance);
    this.state = attempt(() => (mechanism.prepare ? mechanism.prepare(market, options) : options));
    this.posting = attempt(() => mechanism.post?.(market, this.state) ?? {});
    this.ratio = attempt(() => checkedRatio(mechanism.ratio?.(market, this.state)));
    this.cost = attempt(() => mechanism.batching?.(this.state).cost ?? costOf(mechanism, market));
    const claims = attempt(() => knownClaims(declaredClaims(mechanism, market, this.state), code.claims));
    const declared = (Object.keys(code.claims) as Claim[]).filter((claim) =>
      code.claims[claim].needs === "ratio" ? this.ratio !== undefined : claims.includes(claim),
    );
    this.declares = withWeakerClaims(declared, code.claims);
  }

  namedDeviations(agent: number): NamedDeviation[] {
    return this.#named[agent] ?? this.#listDeviations(agent);
  }

  #listDeviations(agent: number): NamedDeviation[] {
    const entries = distinctlyLabelled(this.code.strategies.flatMap((named) => this.#entries(named, agent)));
    this.#named[agent] = entries;
    return entries;
  }

  /** What an agent plays in place of the truth, when an equilibrium is checked. */
  baseline(agent: number): Deviation | undefined {
    const position = this.code.baseline.findLastIndex(({ agents }) => agents.includes(agent));
    if (position < 0) return undefined;
    const named = this.code.baseline[position];
    const entries = this.#entries(named, agent);
    if (entries.length === 1) return entries[0].deviation;
    throw new InputError(
      `A baseline is one way to play, but ${named.strategy.name} gives ${entries.length} for ` +
        `${this.market.agents[agent].id}. Set its options so that it gives one.`,
      ["baseline", position],
    );
  }

  /** The same market, joined last by someone with this agent's role and prior, and no items. */
  joinedBy(id: string, model: number): PreparedMechanism {
    let prepared = this.#joined.get(id);
    if (!prepared) {
      const { draws, prior, role, group, budget } = this.spec.agents[model];
      const agents = [...this.spec.agents, { id, role, group, items: [], draws, prior, budget }];
      try {
        prepared = offTheClock(() => new PreparedMechanism(this.code, { ...this.spec, agents }));
      } catch (error) {
        if (!isInputError(error)) throw error;
        throw new InputError(`There is no room for one more bidder, ${id}. ${error.message}`, ["check"]);
      }
      this.#joined.set(id, prepared);
    }
    return prepared;
  }

  #entries({ strategy, options }: ConfiguredStrategy, agent: number): NamedDeviation[] {
    const { market, posting } = this;
    const queries = strategy.queries?.reduce((bits, kind) => bits | QUERY_BITS[kind], 0) ?? -1;
    return blaming(`The strategy ${strategy.name}`, () =>
      offTheClock(() => strategy.deviations({ agent: market.agents[agent], market, posting }, options)).map(
        (deviation) => ({ strategy: strategy.name, label: String(deviation.label), deviation, queries }),
      ),
    );
  }
}

function blaming<Result>(culprit: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (isInputError(error) || isFault(error)) throw error;
    throw new Fault(`${culprit} failed before any market was run: ${messageOf(error)}`);
  }
}

function checkedRatio(ratio: number | undefined): number | undefined {
  if (ratio === undefined || (Number.isFinite(ratio) && ratio >= 1)) return ratio;
  throw new Error(`it declares the ratio ${ratio}, which is not a number of 1 or more`);
}

function knownClaims(claims: readonly Claim[], known: Properties): readonly Claim[] {
  const names = Object.keys(known);
  const unknown = claims.findIndex((claim) => !names.includes(claim));
  if (unknown < 0) return claims;
  const hint = didYouMean(claims[unknown], names) || ` The claims are ${names.join(", ")}.`;
  throw new Error(`it declares "${claims[unknown]}", which is no claim.${hint}`);
}

function distinctlyLabelled(entries: NamedDeviation[]): NamedDeviation[] {
  const seen = new Map<string, number>();
  return entries.map((entry) => {
    const key = `${entry.strategy}\n${entry.label}`;
    const earlier = seen.get(key) ?? 0;
    seen.set(key, earlier + 1);
    return earlier === 0 ? entry : { ...entry, label: `${entry.label} (${earlier + 1})` };
  });
}
