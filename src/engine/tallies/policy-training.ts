// Chooses what each own type of a group should do, and which types are most worth a test.

import { effortSpent } from "../../common/effort.ts";
import { groupBy } from "../../common/group-by.ts";
import { firstItems } from "../../market/bundle.ts";
import { Valuation } from "../../market/valuation.ts";
import {
  mix,
  type Random,
  randomStream,
  shuffled,
  stratifiedStream,
  stratumAt,
} from "../../numerics/random.ts";
import {
  average,
  looksPositive,
  type Moments,
  noMoments,
  standardError,
} from "../../numerics/statistics/moments.ts";
import type { CoinMethod } from "../../play/coins.ts";
import type { Claim } from "../../play/mechanism.ts";
import { stratifiedWorld } from "../../play/worlds.ts";
import { DecisionProblem } from "../../search/decision-problem.ts";
import { type Schedule, ScheduleSearch, scheduled } from "../../search/schedule.ts";
import { ScriptedPlay, TRUTH } from "../../search/script.ts";
import { BestResponseByType, type Examined } from "../regret/best-response-by-type.ts";
import { type Candidate, shortlist } from "../regret/candidate.ts";
import { carried, type Policy, policyGainsIn } from "../regret/policy.ts";
import { race } from "../regret/race.ts";
import { type DeviatorGroup, drawCoalition, isPooled } from "../simulation/deviators.ts";
import { edgeType } from "../simulation/edge-cases.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { TypeLead, TypeTally } from "./own-types.ts";

export interface TrainingInput {
  claim: Claim;
  group: DeviatorGroup;
  seed: number;
  coins: CoinMethod;
  effort: number;
  leads: TypeLead[];
}

export interface Training extends TypeTally {
  policy: Policy;
  /** The own types examined one by one, and the components of her prior that none came from. */
  types: number;
  componentsLeft: number;
  /** The effort of measuring the policy in one market. */
  cost: number;
}

/** Shares of the effort. Without a schedule, its shares go to the types. */
const SHARES = { schedule: 0.45, windows: 0.1, types: 0.25, finalists: 0.1, policies: 0.1 };
const TYPES = { fewest: 8, usual: 48, listed: 64 };
const MOST_COMPONENTS = 512;
const FINALISTS = 4;
const SHARED_MOVES = 4;

export function trainPolicy(simulator: Simulator, input: TrainingInput): Training {
  const { claim, group, seed, coins, effort } = input;
  const { market } = simulator;
  const random = randomStream(mix(seed, 3));
  simulator.playUsually(claim);
  const responder = new BestResponseByType(simulator, claim, coins, seed);
  const { schedule, windows = [], isOnlyAnswer = false } = learnSchedule(simulator, input, random) ?? {};
  responder.trustsHints = isOnlyAnswer;

  const { usual, unusual, componentsLeft } = typesToExamine(simulator, group, random);
  const special: TypeLead[] = [...input.leads, ...windows, ...unusual];
  const share = SHARES.types + (schedule ? 0 : SHARES.schedule + SHARES.windows);
  const each = (share * effort) / (usual.length + special.length);
  const examine = ({ agent, type: spec, move }: TypeLead) => {
    const type = Valuation.from(spec);
    const own = schedule && scheduled(schedule, type, market.agents[agent].scope);
    // What gained at one profile, or for one type, may gain for others.
    const borrowed = input.leads.map((lead) => carried(simulator, agent, lead, type));
    return responder.examine(
      agent,
      type,
      [own, move, ...borrowed].filter((hint) => hint !== undefined),
      each,
    );
  };
  const start = effortSpent();
  const common: Examined[] = [];
  for (const lead of usual) {
    if (common.length >= TYPES.fewest && effortSpent() - start > share * effort) break;
    common.push(examine(lead));
  }
  const rare = special.map(examine);

  const policies = policiesFrom(simulator, input, common, rare, schedule);
  return {
    ...bestPolicy(simulator, input, policies),
    candidates: shortlist(
      [common, rare].flatMap((sort) => finalists(simulator, input, responder, sort, sort === rare)),
    ),
    points: common.map(({ agent, type, gains }) => ({
      value: type.value(market.agents[agent].scope),
      regret: average(gains),
    })),
    complete: false,
    asked: responder.asked,
    tried: responder.tried,
    types: common.length + rare.length,
    componentsLeft,
  };
}

/** Undefined unless she is asked for numbers. One member of the group stands for it. */
function learnSchedule(
  simulator: Simulator,
  { claim, group, seed, coins, effort, leads }: TrainingInput,
  random: Random,
) {
  const { game, market, limits } = simulator;
  const search = simulator.search("quick", random);
  if (!search || !simulator.property(claim).deviators) return undefined;
  const { agent } = drawCoalition(group, random);
  const worldAt = (position: number) => stratifiedWorld(market, mix(seed, 4), position, coins);
  const glance = new DecisionProblem(game, agent, firstItems(TYPES.fewest).map(worldAt), limits);
  const play = new ScriptedPlay(TRUTH);
  const start = effortSpent();
  glance.expect(play);
  const runCost = (effortSpent() - start) / TYPES.fewest + 250;
  const { bids, reports, selections } = play.turns;
  if (bids + reports === 0) return undefined;

  const learner = new ScheduleSearch(
    { game, agent, limits, worldAt },
    bids > 0 ? "bid" : "report",
    search,
    effort / 50,
  );
  // Before the schedule is learnt, so that her other numbers are the true ones.
  const windows = learner
    .narrowWindows(SHARES.windows * effort, runCost)
    .map(({ type, script }) => ({ agent, type, move: script }));
  const known = leads.flatMap(({ move }) =>
    !move || "strategy" in move ? [] : (move.bid ?? move.report?.numbers.slice(0, 2) ?? []),
  );
  learner.learn(SHARES.schedule * effort, known);
  const oneNumber =
    bids > 0 ||
    (market.agents[agent].prior.components.every(({ numbers }) => numbers.length === 1) &&
      (market.items.length === 1 || market.agents[agent].prior.oneNumber));
  const isOnlyAnswer = bids + reports === 1 && selections.length === 0 && oneNumber && !isPooled(group);
  return { schedule: learner.schedule, windows, isOnlyAnswer };
}

/** Types spread evenly over her prior; and some from every component of it, however rare. */
function typesToExamine({ market }: Simulator, group: DeviatorGroup, random: Random) {
  const { prior, index } = market.agents[group.agents[0]];
  if (!isPooled(group) && prior.size <= TYPES.listed) {
    const all = shuffled(prior.types(), random)
      .sort((a, b) => b.chance - a.chance)
      .map(({ type }) => ({ agent: index, type }));
    return { usual: all.slice(0, TYPES.fewest), unusual: all.slice(TYPES.fewest), componentsLeft: 0 };
  }
  const seed = Math.floor(random() * 2 ** 50);
  const usual = firstItems(TYPES.usual).map((position) => {
    const { agent } = drawCoalition(group, random);
    return { agent, type: market.agents[agent].prior.draw(stratifiedStream(seed, stratumAt(position))) };
  });
  // Members of a pool may have different priors, and each such prior is taken once.
  const members = groupBy(group.agents, (agent) =>
    JSON.stringify(market.agents[agent].prior.components.map(({ numbers }) => numbers)),
  );
  const components = [...members.values()].flatMap(([agent]) =>
    market.agents[agent].prior.components.map((component) => ({ agent, component })),
  );
  const taken = shuffled(components, random).slice(0, MOST_COMPONENTS);
  const oddnesses = taken.length > TYPES.fewest ? [0.5] : [0, 0.5, 1, 1];
  const unusual = taken.flatMap(({ agent, component }) =>
    oddnesses.map((oddness) => ({ agent, type: edgeType(component, oddness, [], random) })),
  );
  return { usual, unusual, componentsLeft: components.length - taken.length };
}

/** The best-looking types are measured again at length, since the best of many is mostly luck. */
function finalists(
  simulator: Simulator,
  { seed, coins, effort }: TrainingInput,
  responder: BestResponseByType,
  examined: readonly Examined[],
  unusual: boolean,
): Candidate[] {
  const { negligible } = simulator.prepared;
  const marked = (gains: Moments) => average(gains) - standardError(gains);
  const hopeful = examined
    .filter(({ move, gains }) => move && average(gains) >= 0)
    .sort((a, b) => marked(b.gains) - marked(a.gains));
  return hopeful.slice(0, FINALISTS).flatMap(({ agent, type, move, gains: first }, rank) => {
    const evaluator = responder.evaluator(agent, type, move);
    const deadline = effortSpent() + (SHARES.finalists * effort) / (2 * FINALISTS);
    const gains = noMoments();
    do evaluator.measure(mix(seed, (unusual ? 20 : 10) + rank), gains.count + first.count, coins, gains);
    while (effortSpent() < deadline && !looksPositive(gains, 10));
    return marked(gains) > negligible
      ? [{ gain: marked(gains), evidence: evaluator.evidence, unusual, clear: looksPositive(gains, 6) }]
      : [];
  });
}

function policiesFrom(
  simulator: Simulator,
  { claim, group }: TrainingInput,
  common: readonly Examined[],
  rare: readonly Examined[],
  schedule: Schedule | undefined,
): Policy[] {
  const examined = [...common, ...rare];
  const anchors = examined.map(({ type, move }) => ({ type, move }));
  if (!simulator.property(claim).deviators) return [{ anchors, proportional: false }];
  const asked = simulator.game.players[group.agents[0]].asked || -1;
  const named = simulator.prepared
    .namedDeviations(group.agents[0])
    .filter(({ queries }) => queries & asked)
    .map(({ strategy, label }) => ({ type: anchors[0].type, move: { strategy, label } }));
  // One rule that suits every type is learnt once, and so with less noise than one for each.
  const shared = examined
    .filter(({ move }) => move && !("strategy" in move))
    .sort((a, b) => average(b.gains) - average(a.gains))
    .slice(0, SHARED_MOVES)
    .map(({ type, move }) => [{ type, move }]);
  // What suits a type at a tie or at the end of a range may suit none of its neighbours.
  const typical = anchors.slice(0, common.length);
  return [
    ...(schedule ? [{ schedule }] : []),
    ...[anchors, typical, ...shared].flatMap((some) =>
      [false, true].map((proportional) => ({ anchors: some, proportional })),
    ),
    ...named.map((anchor) => ({ anchors: [anchor], proportional: false })),
  ];
}

function bestPolicy(
  simulator: Simulator,
  { claim, group, seed, coins, effort }: TrainingInput,
  policies: Policy[],
) {
  const random = randomStream(mix(seed, 5));
  const gainsOn = (left: Policy[], from: number, to: number) => {
    const totals = left.map(() => 0);
    for (let position = from; position < to; position++) {
      const world = stratifiedWorld(simulator.market, mix(seed, 6), position, coins);
      const gains = policyGainsIn(simulator, claim, left, drawCoalition(group, random).agent, world);
      for (const [i, gain] of gains.entries()) totals[i] += gain;
    }
    return totals;
  };
  const costOf = (policy: Policy) => {
    const start = effortSpent();
    gainsOn([policy], 0, TYPES.usual);
    return (effortSpent() - start) / TYPES.usual;
  };
  const worlds = Math.min(
    2 ** 16,
    Math.max(256, Math.ceil((SHARES.policies * effort) / costOf(policies[0]) / 2)),
  );
  const policy = race(policies, worlds, gainsOn)?.winner ?? policies[0];
  return { policy, cost: costOf(policy) };
}
