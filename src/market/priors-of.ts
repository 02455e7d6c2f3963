// From the priors as a scenario has them, formulas and logs included, to the laws of each agent and of all.

import { keyWithLaws } from "../numerics/distributions/long-laws.ts";
import type { Bundle } from "./bundle.ts";
import { Draws, isFormula } from "./formulas/draws.ts";
import { FormulaTypes } from "./formulas/formula-types.ts";
import { BidLog } from "./joint/bid-log.ts";
import type { Joint } from "./joint/joint.ts";
import { SharedDraws } from "./joint/shared-draws.ts";
import { Prior } from "./prior.ts";
import type { ComponentSpec, MarketSpec } from "./spec.ts";

interface Scope {
  scope: Bundle;
  scopeUnits?: readonly number[];
}

export function priorsOf(spec: MarketSpec, scopes: readonly Scope[]): { priors: Prior[]; joint?: Joint } {
  const { draws: shared = [], log } = spec;
  if (log) {
    const joint = new BidLog(log.auctions, spec.agents.length);
    const prior = new Prior(
      [{ chance: 1, kind: "value", bundles: [], numbers: [joint.lawOfSeat()] }],
      scopes[0].scope,
    );
    return { priors: spec.agents.map(() => prior), joint };
  }
  const known = new Map<string, { prior: Prior; formulas?: FormulaTypes }>();
  const agents = spec.agents.map(({ prior: written, draws = [] }, index) => {
    const { scope, scopeUnits } = scopes[index];
    if (!written.some(({ numbers }) => numbers.some(isFormula)))
      return { prior: new Prior(written as ComponentSpec[], scope, scopeUnits) };
    const key = keyWithLaws([written, draws, scopes[index]]);
    const formulas = known.get(key)?.formulas ?? new FormulaTypes(written, new Draws([...shared, ...draws]));
    const agent = known.get(key) ?? { formulas, prior: new Prior(formulas, scope, scopeUnits) };
    known.set(key, agent);
    return agent;
  });
  const { laws } = new Draws(shared);
  const isShared = (draw: number) =>
    agents.filter(({ formulas }) => formulas?.used.includes(draw)).length > 1;
  return {
    priors: agents.map(({ prior }) => prior),
    joint: [...laws.keys()].some(isShared) ? new SharedDraws(laws, agents) : undefined,
  };
}
