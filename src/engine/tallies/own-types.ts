// Regret at own types: the deviation may suit her own type alone, and is averaged over everyone else's.

import { firstItems } from "../../market/bundle.ts";
import { scopeWorth } from "../../market/market.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import { type Moments, mergeMoments, noMoments, record } from "../../numerics/statistics/moments.ts";
import { type CoinMethod, EVERY_COIN } from "../../play/coins.ts";
import type { Claim } from "../../play/mechanism.ts";
import {
  drawsOfEach,
  enumeratedWorld,
  sampledWorld,
  stratifiedWorld,
  type World,
  worldOf,
} from "../../play/worlds.ts";
import type { Anchor, Evidence, Move, Policy } from "../../results/evidence.ts";
import type { DepthName } from "../../search/depth.ts";
import { TRUTH } from "../../search/script.ts";
import { type Candidate, strongest } from "../regret/candidate.ts";
import { EvidenceEvaluator } from "../regret/evidence-evaluator.ts";
import { moveOf, orLoss, policyGainsIn } from "../regret/policy.ts";
import { race } from "../regret/race.ts";
import { type DeviatorGroup, drawCoalition } from "../simulation/deviators.ts";
import type { Span } from "../simulation/markets.ts";
import type { Simulator } from "../simulation/simulator.ts";

export interface TypeTally {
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

/** A type that did well at some profile, and how. */
export interface TypeLead extends Anchor {
  agent: number;
}

export interface ExactTypeTally extends TypeTally {
  regret: Moments;
}

export function noTypes(): ExactTypeTally {
  return { regret: noMoments(), candidates: [], points: [], complete: true, asked: 0, tried: false };
}

export function mergeTypes(first: ExactTypeTally, second: ExactTypeTally): ExactTypeTally {
  return {
    regret: mergeMoments(first.regret, second.regret),
    candidates: strongest([...first.candidates, ...second.candidates], 1),
    points: [...first.points, ...second.points],
    complete: first.complete && second.complete,
    asked: first.asked | second.asked,
    tried: first.tried || second.tried,
  };
}

/** Adds to `anchors` what each type does best. */
export function exactTypes(
  simulator: Simulator,
  input: Span & { claim: Claim; agent: number; depth: DepthName; hints?: Move[] },
  anchors: Anchor[] = [],
): ExactTypeTally {
  const { claim, agent } = input;
  const { market } = simulator;
  const { prior } = market.agents[agent];
  simulator.playUsually(claim);
  const player = simulator.game.players[agent];
  let worlds: World[] = [];
  const search = simulator.search(input.depth, randomStream(mix(agent, input.from)));
  const tally = noTypes();
  for (const { type, chance } of prior.types().slice(input.from, input.to)) {
    const evidence: Evidence = { claim, team: { agent }, types: [type] };
    const evaluator = new EvidenceEvaluator(simulator, evidence);
    if (market.correlated || worlds.length === 0) worlds = evaluator.allWorlds();
    const calculator = evaluator.calculator(worlds);
    let gain: number;
    if (!simulator.property(claim).deviators) {
      gain = evaluator.gain(worlds);
      if (gain <= calculator.rounding()) gain = 0;
    } else {
      const finding = calculator.best(search, { hints: input.hints });
      gain = finding.gain;
      evidence.moves = finding.moves;
      simulator.forgive(claim, finding.forgiven);
      tally.complete &&= finding.complete;
      tally.asked |= player.asked;
      tally.tried ||= search !== undefined || calculator.usual.departed;
    }
    anchors.push({ type, move: gain > 0 ? (evidence.moves?.[0] ?? TRUTH) : undefined });
    if (calculator.counts(gain)) tally.candidates = strongest([...tally.candidates, { gain, evidence }], 1);
    else simulator.forgive(claim, gain);
    record(tally.regret, gain, chance);
    tally.points.push({ value: scopeWorth(market.agents[agent], type), regret: gain });
  }
  return tally;
}

/** A group's policy, and the markets to play it in. */
export interface PolicyTrial extends Span {
  group: DeviatorGroup;
  policy: Policy;
}

export interface PolicyInput extends Span {
  claim: Claim;
  seed: number;
  coins: CoinMethod;
}

/**
 * Each policy's gain in fresh markets, her own type being drawn with the rest. They share the draws, and so what is
 * remembered of each type. Where profiles `recur`, each is played once and counted as often as it was drawn.
 */
export function policyGains(
  simulator: Simulator,
  { claim, trials, recur, seed, coins, from, to }: PolicyInput & { trials: PolicyTrial[]; recur?: boolean },
): Moments[] {
  const { market } = simulator;
  const random = randomStream(mix(seed, -1 - from));
  const gains = trials.map(noMoments);
  simulator.playUsually(claim);
  simulator.countOverbids();
  const play = (i: number, world: World, draws = 1) => {
    const { group, policy } = trials[i];
    const [gain] = policyGainsIn(simulator, claim, [policy], drawCoalition(group, random).agent, world);
    record(gains[i], orLoss(simulator, gain), draws);
  };
  if (recur) {
    for (const [i, trial] of trials.entries()) {
      const drawn = { from: Math.max(from, trial.from), to: Math.min(to, trial.to) };
      for (const [position, draws] of drawsOfEach(market, seed, drawn).entries())
        if (draws > 0) play(i, worldOf(enumeratedWorld(market, position).profile, 1, EVERY_COIN), draws);
    }
    return gains;
  }
  for (let position = from; position < to; position++) {
    let world: World | undefined;
    for (let i = 0; i < trials.length; i++) {
      if (position < trials[i].from || position >= trials[i].to) continue;
      world ??= sampledWorld(market, seed, position, coins, "test");
      play(i, world);
    }
  }
  return gains;
}

const NOMINEES = 32;

/** A policy that gains on average gains for some type. This finds one, where single types were too noisy to rank. */
export function nominateType(
  simulator: Simulator,
  { claim, group, policy, seed, coins, to }: PolicyInput & PolicyTrial,
): Candidate[] {
  const { market } = simulator;
  const random = randomStream(seed);
  simulator.playUsually(claim);
  const nominees = firstItems(NOMINEES).flatMap(() => {
    const { agent } = drawCoalition(group, random);
    const type = market.agents[agent].prior.draw(random);
    const move = moveOf(simulator, policy, agent, type);
    const moves = simulator.property(claim).deviators && move && [move];
    return move ? [new EvidenceEvaluator(simulator, { claim, team: { agent }, types: [type], moves })] : [];
  });
  const best = race(nominees, to, (left, first, last) => {
    const worlds = firstItems(last - first).map((at) => stratifiedWorld(market, seed, first + at, coins));
    return left.map((nominee) => worlds.length * nominee.gain(worlds));
  });
  return best && best.gain > 0 ? [{ gain: best.gain, evidence: best.winner.evidence }] : [];
}
