// Regret at own types: the deviation may suit her own type alone, and is averaged over everyone else's.
import type { ValuationSpec } from "../../market/valuation.ts";
import { mix, type Random, randomStream } from "../../numerics/random.ts";
import {
  average,
  looksPositive,
  type Moments,
  mergeMoments,
  noMoments,
  record,
  standardError,
} from "../../numerics/statistics/moments.ts";
import type { Claim } from "../../play/mechanism.ts";
import { othersWorlds } from "../../play/worlds.ts";
import type { Evidence } from "../../results/evidence.ts";
import type { DepthName } from "../../search/depth.ts";
import { BestResponseByType, type Training } from "../regret/best-response-by-type.ts";
import { type Candidate, strongest } from "../regret/candidate.ts";
import { EvidenceEvaluator } from "../regret/evidence-evaluator.ts";
import { type DeviatorGroup, drawCoalition } from "../simulation/deviators.ts";
import type { Span } from "../simulation/markets.ts";
import type { Simulator } from "../simulation/simulator.ts";

export interface TypeTally {
  /** One sample for each own type. */
  regret: Moments;
  /** The most promising. When sampled, their gains are marked down for noise. */
  candidates: Candidate[];
  points: { value: number; regret: number }[];
  /** Whether every search tried every possible answer. */
  complete: boolean;
  /** The queries put to her, as `QUERY_BITS`. */
  asked: number;
  /** Whether any deviation applied to her. */
  tried: boolean;
}

export const CANDIDATES_KEPT = 2;

export function noTypes(): TypeTally {
  return { regret: noMoments(), candidates: [], points: [], complete: true, asked: 0, tried: false };
}

export function mergeTypes(first: TypeTally, second: TypeTally): TypeTally {
  return {
    regret: mergeMoments(first.regret, second.regret),
    candidates: strongest([...first.candidates, ...second.candidates], CANDIDATES_KEPT),
    points: [...first.points, ...second.points],
    complete: first.complete && second.complete,
    asked: first.asked | second.asked,
    tried: first.tried || second.tried,
  };
}

export function exactTypes(
  simulator: Simulator,
  input: Span & { claim: Claim; agent: number; depth: DepthName },
): TypeTally {
  const { claim, agent } = input;
  const { prior, scope } = simulator.market.agents[agent];
  const { negligible } = simulator.prepared;
  simulator.playUsually(claim);
  const player = simulator.game.players[agent];
  const worlds = othersWorlds(simulator.market, agent);
  const search = simulator.search(input.depth, randomStream(mix(agent, input.from)));
  const tally = noTypes();
  for (const { type, chance } of prior.types().slice(input.from, input.to)) {
    const evidence: Evidence = { claim, team: { agent }, types: [type] };
    const evaluator = new EvidenceEvaluator(simulator, evidence);
    let gain: number;
    if (!simulator.property(claim).deviators) {
      gain = evaluator.gain(worlds);
    } else {
      const finding = evaluator.calculator(worlds).best(search);
      gain = finding.gain;
      evidence.moves = finding.moves;
      tally.complete &&= finding.complete;
      tally.asked |= player.asked;
      tally.tried ||= search !== undefined || player.departed;
    }
    if (gain > negligible) tally.candidates = strongest([...tally.candidates, { gain, evidence }], 1);
    else gain = 0;
    record(tally.regret, gain, chance);
    tally.points.push({ value: type.value(scope), regret: gain });
  }
  return tally;
}

export interface SampledTypesInput extends Span {
  claim: Claim;
  group: DeviatorGroup;
  /** How many own types there are in all shards. Each comes from its own slice of her prior. */
  total: number;
  training: Training;
  /** Fresh markets for measuring each type's deviation. */
  samples: number;
  everyCoin: boolean;
  /** Types that did well at some profile, and may be too rare to be drawn. They count towards no average. */
  leads: { agent: number; type: ValuationSpec }[];
}

export function sampledTypes(simulator: Simulator, input: SampledTypesInput): TypeTally {
  const { claim, group, training } = input;
  const seed = mix(training.seed, input.from);
  simulator.playUsually(claim);
  const responder = !simulator.property(claim).deviators
    ? undefined
    : new BestResponseByType(simulator, { ...training, seed });
  const tally = { ...noTypes(), complete: false };

  function examine(agent: number, type: ValuationSpec, position: number): number {
    const evidence: Evidence = { claim, team: { agent }, types: [type] };
    const evaluator = new EvidenceEvaluator(simulator, evidence);
    const own = mix(seed, 1000 + position);
    if (responder) {
      const move = responder.choose(evaluator);
      if (!move) return 0;
      evidence.moves = [move];
    } else {
      const loss = average(evaluator.measure(mix(own, 1), input.samples, input.everyCoin));
      if (loss <= simulator.prepared.negligible) return 0;
    }
    const gains = evaluator.measure(mix(own, 2), input.samples, input.everyCoin);
    // The extremes of single markets, so that the range of the mean is widened if they overran it.
    tally.regret.least = Math.min(tally.regret.least, gains.least);
    tally.regret.most = Math.max(tally.regret.most, gains.most);
    const gain = average(gains) - standardError(gains);
    if (gain > simulator.prepared.negligible && looksPositive(gains, 1.5)) {
      tally.candidates = strongest([...tally.candidates, { gain, evidence }], CANDIDATES_KEPT);
    }
    return average(gains);
  }

  for (let position = input.from; position < input.to; position++) {
    const random = randomStream(mix(seed, -1 - position));
    const { prior, scope, index } = simulator.market.agents[drawCoalition(group, random).agent];
    const type = prior.draw(startingAt((position + random()) / input.total, random));
    const regret = examine(index, type, position);
    record(tally.regret, regret);
    tally.points.push({ value: type.value(scope), regret });
  }
  for (const [i, { agent, type }] of input.leads.entries()) examine(agent, type, input.total + i);
  return { ...tally, asked: responder?.asked ?? 0, tried: responder?.tried ?? true };
}

/** A prior spends its first random number on its first choice, so fixing that one stratifies it. */
function startingAt(first: number, random: Random): Random {
  const waiting = [first];
  return () => waiting.pop() ?? random();
}
