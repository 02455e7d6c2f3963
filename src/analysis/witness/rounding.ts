import { sameBundle } from "../../market/bundle.ts";
import { admits } from "../../market/distribution.ts";
import type { Market } from "../../market/market.ts";
import type { Prior } from "../../market/prior.ts";
import type { ValuationSpec } from "../../market/spec.ts";
import { type Evidence, isInterim } from "../evidence.ts";

/** The same evidence with its types in round numbers that the priors still allow, the roundest first. */
export function roundings(market: Market, evidence: Evidence): Evidence[] {
  const owner = (position: number) =>
    isInterim(evidence.claim) && evidence.team ? evidence.team.agent : position;
  return [1, 2, 3, 4].map((digits) => ({
    ...evidence,
    types: evidence.types.map((type, position) =>
      roundedType(type, market.agents[owner(position)].prior, digits),
    ),
  }));
}

function roundedType(type: ValuationSpec, prior: Prior, digits: number): ValuationSpec {
  const source = prior.components.find(
    ({ kind, bundles, numbers }) =>
      kind === type.kind &&
      bundles.length === type.bundles.length &&
      bundles.every((bundle, i) => sameBundle(bundle, type.bundles[i])) &&
      numbers.every((law, i) => admits(law, type.numbers[i])),
  );
  const numbers = type.numbers.map((amount, i) => {
    const round = Number(amount.toPrecision(digits));
    return source && admits(source.numbers[i], round) ? round : amount;
  });
  return { ...type, numbers };
}
