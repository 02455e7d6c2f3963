// Markets in words and in the scenario file's own notation.
import { formatNumber } from "../common/wording.ts";
import type { Holding } from "./holding.ts";
import type { AgentSpec, Amount, Draw, MarketSpec, WrittenComponent } from "./spec.ts";
import type { ValuationSpec } from "./valuation.ts";
import { kindOf } from "./valuations/index.ts";

type Names = readonly string[];

export function describeAmount(law: Amount, digits = 6): string {
  const show = (amount: number) => formatNumber(amount, digits);
  if (typeof law === "number") return show(law);
  switch (law.kind) {
    case "formula":
      return law.text;
    case "logged":
      return "her value in the log, or 0";
    case "uniform":
      return `U[${show(law.low)}, ${show(law.high)}]`;
    case "exponential":
      return `Exp(mean ${show(law.mean)})`;
    case "lognormal":
      return `LogNormal(μ ${show(law.mu)}, σ ${show(law.sigma)})`;
    case "normal":
      return `Normal(mean ${show(law.mean)}, sd ${show(law.sd)}) above 0`;
    case "discrete": {
      const { values, chances } = law;
      if (values.length > 6) {
        return `${values.length} values from ${show(values[0])} to ${show(values[values.length - 1])}`;
      }
      return values.map((value, i) => `${show(value)} (p ${formatNumber(chances[i], 3)})`).join(" or ");
    }
  }
}

export function describeValuation(spec: ValuationSpec<Amount>, names: Names, digits?: number): string {
  const numbers = spec.numbers.map((law) => describeAmount(law, digits));
  return kindOf(spec).describe({ ...spec, numbers }, names);
}

function writeAmount(law: Amount): unknown {
  if (typeof law === "number") return law;
  if (law.kind === "formula") return law.text;
  if (law.kind === "uniform") return { uniform: [law.low, law.high] };
  if (law.kind === "discrete") return { discrete: { values: law.values, p: law.chances } };
  const { kind, ...parameters } = law;
  return { [kind]: parameters };
}

/** A valuation as a scenario file spells it. */
export function writeValuation(spec: ValuationSpec<Amount>, names: Names): Record<string, unknown> {
  const terms = { bundles: spec.bundles, numbers: spec.numbers.map(writeAmount) };
  return { [spec.kind]: kindOf(spec).write(terms, names) };
}

function writePrior(prior: readonly WrittenComponent[], names: Names): unknown {
  if (prior.length === 1) return writeValuation(prior[0], names);
  return { types: prior.map((component) => ({ p: component.chance, ...writeValuation(component, names) })) };
}

export function describeDraws(draws: readonly Draw[] = []): string[] {
  return draws.map(({ name, amount }) => `${name} = ${describeAmount(amount)}`);
}

/** What there is to say of an agent beside her items and her values. */
export function describeTerms({ draws, budget, strategic }: AgentSpec): string[] {
  return [
    ...describeDraws(draws),
    ...(budget === undefined ? [] : [`budget ${formatNumber(budget, 6)}`]),
    ...(strategic === false ? ["never deviates"] : []),
  ];
}

function writeDraws(draws: readonly Draw[] | undefined) {
  return draws && { draws: Object.fromEntries(draws.map(({ name, amount }) => [name, writeAmount(amount)])) };
}

/** A list of names; or with units, a mapping from names to their numbers. */
export function writeHolding({ items, amounts }: Holding, names: Names): unknown {
  return amounts
    ? Object.fromEntries(items.map((item, at) => [names[item], amounts[at]]))
    : items.map((item) => names[item]);
}

/** The keys of a scenario file that describe a market. */
export function writeMarket({
  kind,
  items: names,
  supply,
  agents,
  draws,
  log,
}: MarketSpec): Record<string, unknown> {
  const items = writeHolding({ items: [...names.keys()], amounts: supply }, names);
  if (log) return { log: log.source, items };
  const side = (role: string) =>
    agents
      .filter((agent) => agent.role === role)
      .map((agent) => ({
        id: agent.id,
        ...(role !== "buyer" && { items: writeHolding({ items: agent.items, amounts: agent.units }, names) }),
        ...writeDraws(agent.draws),
        prior: writePrior(agent.prior, names),
        ...(agent.budget !== undefined && { budget: agent.budget }),
        ...(agent.strategic === false && { strategic: false }),
      }));
  if (kind === "exchange") return { ...writeDraws(draws), traders: side("trader") };
  return {
    ...writeDraws(draws),
    buyers: side("buyer"),
    ...(kind === "one-sided" ? { items } : { sellers: side("seller") }),
  };
}
