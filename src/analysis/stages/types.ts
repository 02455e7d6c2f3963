// Regret at own types: the deviation may suit her own type alone, and is averaged over everyone else's.
import { mix, type Random, randomStream } from "../../market/random.ts";
import type { ValuationSpec } from "../../market/spec.ts";
import type { Claim } from "../../play/claims.ts";
import type { Bench } from "../bench.ts";
import { type Evidence, type Suspect, strongest } from "../evidence.ts";
import { Coach, type Training } from "../search/coach.ts";
import type { DepthName } from "../search/depth.ts";
import { Trial } from "../search/trial.ts";
import { plainTypes, type Span } from "../source.ts";
import {
  average,
  looksPositive,
  type Moments,
  mergeMoments,
  noMoments,
  record,
  standardError,
} from "../statistics/moments.ts";
import { teamFrom, type Unit } from "../units.ts";
import { othersWorlds } from "../worlds.ts";

export interface TypeTally {
  /** One sample for each own type. */
  regret: Moments;
  /** The most promising. When sampled, their gains are marked down for noise. */
  suspects: Suspect[];
  points: { value: number; regret: number }[];
  /** Whether every search tried every possible answer. */
  complete: boolean;
  /** The queries put to her, as `QUERY_BITS`. */
  asked: number;
  /** Whether any deviation applied to her. */
  tried: boolean;
}

export const SUSPECTS_KEPT = 2;

export function noTypes(): TypeTally {
  return { regret: noMoments(), suspects: [], points: [], complete: true, asked: 0, tried: false };
}

export function mergeTypes(first: TypeTally, second: TypeTally): TypeTally {
  return {
    regret: mergeMoments(first.regret, second.regret),
    suspects: strongest([...first.suspects, ...second.suspects], SUSPECTS_KEPT),
    points: [...first.points, ...second.points],
    complete: first.complete && second.complete,
    asked: first.asked | second.asked,
    tried: first.tried || second.tried,
  };
}

export function exactTypes(
  bench: Bench,
  input: Span & { claim: Claim; agent: number; depth: DepthName },
): TypeTally {
  const { claim, agent } = input;
  const { prior, scope } = bench.market.agents[agent];
  const { negligible } = bench.setup;
  if (claim === "equilibrium") bench.adoptBaseline();
  const player = bench.table.players[agent];
  const worlds = othersWorlds(bench.market, agent);
  const quest = bench.quest(input.depth, randomStream(mix(agent, input.from)));
  const tally = noTypes();
  for (const { type, chance } of prior.types().slice(input.from, input.to)) {
    const evidence: Evidence = { claim, team: { agent }, types: plainTypes([type]) };
    const trial = new Trial(bench, evidence);
    let gain: number;
    if (claim === "interim-ir") {
      gain = trial.gain(worlds);
    } else {
      const finding = trial.contest(worlds).best(quest);
      gain = finding.gain;
      evidence.moves = finding.moves;
      tally.complete &&= finding.complete;
      tally.asked |= player.asked;
      tally.tried ||= quest !== undefined || player.departed;
    }
    if (gain > negligible) tally.suspects = strongest([...tally.suspects, { gain, evidence }], 1);
    else gain = 0;
    record(tally.regret, gain, chance);
    tally.points.push({ value: type.value(scope), regret: gain });
  }
  return tally;
}

export interface SampledTypesInput extends Span {
  claim: Claim;
  unit: Unit;
  /** How many own types there are in all shards. Each comes from its own slice of her prior. */
  total: number;
  training: Training;
  /** Fresh markets for measuring each type's deviation. */
  samples: number;
  everyCoin: boolean;
  /** Types that did well at some profile, and may be too rare to be drawn. They count towards no average. */
  leads: { agent: number; type: ValuationSpec }[];
}

export function sampledTypes(bench: Bench, input: SampledTypesInput): TypeTally {
  const { claim, unit, training } = input;
  const seed = mix(training.seed, input.from);
  if (claim === "equilibrium") bench.adoptBaseline();
  const coach = claim === "interim-ir" ? undefined : new Coach(bench, { ...training, seed });
  const tally = { ...noTypes(), complete: false };

  function examine(agent: number, type: ValuationSpec, position: number): number {
    const evidence: Evidence = { claim, team: { agent }, types: plainTypes([type]) };
    const trial = new Trial(bench, evidence);
    const own = mix(seed, 1000 + position);
    if (coach) {
      const move = coach.choose(trial);
      if (!move) return 0;
      evidence.moves = [move];
    } else if (
      average(trial.measure(mix(own, 1), input.samples, input.everyCoin)) <= bench.setup.negligible
    ) {
      return 0;
    }
    const gains = trial.measure(mix(own, 2), input.samples, input.everyCoin);
    // The extremes of single markets, so that the range of the mean is widened if they overran it.
    tally.regret.least = Math.min(tally.regret.least, gains.least);
    tally.regret.most = Math.max(tally.regret.most, gains.most);
    const gain = average(gains) - standardError(gains);
    if (gain > bench.setup.negligible && looksPositive(gains, 1.5)) {
      tally.suspects = strongest([...tally.suspects, { gain, evidence }], SUSPECTS_KEPT);
    }
    return average(gains);
  }

  for (let position = input.from; position < input.to; position++) {
    const random = randomStream(mix(seed, -1 - position));
    const { prior, scope, index } = bench.market.agents[teamFrom(unit, random).agent];
    const type = prior.draw(startingAt((position + random()) / input.total, random));
    const regret = examine(index, type, position);
    record(tally.regret, regret);
    tally.points.push({ value: type.value(scope), regret });
  }
  for (const [i, { agent, type }] of input.leads.entries()) examine(agent, type, input.total + i);
  return { ...tally, asked: coach?.asked ?? 0, tried: coach?.tried ?? true };
}

/** A prior spends its first random number on its first choice, so fixing that one stratifies it. */
function startingAt(first: number, random: Random): Random {
  const waiting = [first];
  return () => waiting.pop() ?? random();
}
