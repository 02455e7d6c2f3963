// Markets in words and in the scenario file's own notation.
import { formatNumber } from "../common/wording.ts";
import type { Distribution } from "../numerics/distributions/distribution.ts";
import type { ComponentSpec, MarketSpec } from "./spec.ts";
import type { ValuationSpec } from "./valuation.ts";
import { kindOf } from "./valuations/index.ts";

type Names = readonly string[];

function describeDistribution(law: Distribution): string {
  const show = (amount: number) => formatNumber(amount, 6);
  if (typeof law === "number") return show(law);
  switch (law.kind) {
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

export function describeValuation(spec: ValuationSpec<Distribution>, names: Names): string {
  return kindOf(spec).describe({ ...spec, numbers: spec.numbers.map(describeDistribution) }, names);
}

function writeDistribution(law: Distribution): unknown {
  if (typeof law === "number") return law;
  if (law.kind === "uniform") return { uniform: [law.low, law.high] };
  if (law.kind === "discrete") return { discrete: { values: law.values, p: law.chances } };
  const { kind, ...parameters } = law;
  return { [kind]: parameters };
}

/** A valuation as a scenario file spells it. */
export function writeValuation(spec: ValuationSpec<Distribution>, names: Names): Record<string, unknown> {
  const terms = { bundles: spec.bundles, numbers: spec.numbers.map(writeDistribution) };
  return { [spec.kind]: kindOf(spec).write(terms, names) };
}

function writePrior(prior: readonly ComponentSpec[], names: Names): unknown {
  if (prior.length === 1) return writeValuation(prior[0], names);
  return { types: prior.map((component) => ({ p: component.chance, ...writeValuation(component, names) })) };
}

/** The keys of a scenario file that describe a market. */
export function writeMarket({ kind, items: names, agents }: MarketSpec): Record<string, unknown> {
  const side = (role: string) =>
    agents
      .filter((agent) => agent.role === role)
      .map(({ id, items, prior }) => ({
        id,
        ...(role === "buyer" ? {} : { items: items.map((item) => names[item]) }),
        prior: writePrior(prior, names),
      }));
  if (kind === "exchange") return { traders: side("trader") };
  return {
    buyers: side("buyer"),
    ...(kind === "one-sided" ? { items: names } : { sellers: side("seller") }),
  };
}
