// Regret at single profiles: the deviation may suit everyone's type, but not the coins.

import { mix, type Random, randomStream } from "../../numerics/random.ts";
import { EVERY_COIN, type Tossing } from "../../play/coins.ts";
import type { Claim } from "../../play/mechanism.ts";
import { REPORT_BITS } from "../../play/query.ts";
import { coinWorlds, type World, withProfile, worldOf } from "../../play/worlds.ts";
import type { Coalition, Rivals } from "../../results/evidence.ts";
import type { DecisionProblem } from "../../search/decision-problem.ts";
import { type DepthName, depthLike, type SearchSettings } from "../../search/depth.ts";
import { OutcomeMenu } from "../../search/outcome-menu.ts";
import { finish, inStep, type Steps } from "../../search/steps.ts";
import { type Finding, RegretCalculator } from "../regret/regret-calculator.ts";
import { areDrawn, type DeviatorGroup, drawCoalition, isPooled } from "../simulation/deviators.ts";
import { forEachWorld, type Shard } from "../simulation/markets.ts";
import { drawRivals } from "../simulation/rivals.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { Watcher } from "../simulation/watcher.ts";
import { GroupTally, keyOfVariant, type ProfileTally } from "./profile-tally.ts";
import { type TruthfulOutcome, TruthfulPlay } from "./truthful-play.ts";

/** With too many coins to integrate: how they fall, and how many tosses a deviation is chosen on. */
export interface CoinPlan {
  tossing: Tossing;
  tosses: number;
}

export interface ProfileInput extends Shard {
  claim: Claim;
  groups: DeviatorGroup[];
  depth: DepthName;
  /** As in `SearchSettings`. */
  finePoints?: number;
  /** For each group, by `keyOfVariant`: named deviations that need not be played. */
  outdone?: string[][];
  coins: CoinPlan;
  /** How often each profile is searched, where her rivals' play is drawn afresh each time. */
  rounds?: number;
}

/** Tosses for a first look. */
const GLANCE = 4;
const OFTEN = 0.2;
const REDRAWS = 8;
/** Searches that are advanced in step. */
const IN_STEP = 384;
/** Her other types are checked against the reports tried in every edge case, and in one market of this many. */
const MENU_EVERY = 4;

/** A `watcher` is shown truthful play. It needs a mechanism that does not batch, and every coin. */
export function profiles(simulator: Simulator, input: ProfileInput, watcher?: Watcher): ProfileTally[] {
  const { source, groups, claim } = input;
  const random = randomStream(mix(source.seed, -1 - input.from));
  const search = simulator.search(input.depth, random, input.finePoints);
  for (const [i, keys] of input.outdone?.entries() ?? [])
    for (const agent of groups[i].agents)
      simulator.tryOnly(agent, (named) => !keys.includes(keyOfVariant(named)));
  const talliers = groups.map(() => new GroupTally(simulator));
  const { allowance } = simulator.prepared;
  const { dominance } = simulator.property(claim);
  const edges = source.kind === "edges";
  const { batching } = simulator.game;
  // A partner's play would be in force for the other searches too. An edge case that needs a seed is given up alone.
  const inSteps =
    batching !== undefined &&
    !dominance &&
    groups.every(({ partners }) => !partners) &&
    !(edges && source.coins === "every" && !batching.arrays);
  // Edge cases look at rare coins too.
  const coins: CoinPlan =
    edges && input.coins.tossing === "plain" ? { ...input.coins, tossing: "tilted" } : input.coins;
  const firstLook = (world: World) =>
    world.coins === EVERY_COIN
      ? [worldOf(world.profile, 1, EVERY_COIN)]
      : coinWorlds(world.profile, world.coins, Math.min(GLANCE, coins.tosses), world.tossing);

  /** Takes a first look's finding through to the tally. */
  function settle(
    tallier: GroupTally,
    team: Coalition,
    world: World,
    glance: Finding,
    { player: { asked }, departed }: DecisionProblem,
  ): void {
    if (world.coins === EVERY_COIN && glance.gain === 0) {
      tallier.finish(glance, 0, false, asked, departed);
      simulator.forgive(claim, glance.forgiven);
      return;
    }
    // Where gains are common, a first look that shows none is more likely bad luck than good news.
    const worthMore =
      world.coins !== EVERY_COIN && (glance.gain > 0 || tallier.tally.hits > OFTEN * tallier.markets);
    const found = worthMore
      ? onFreshCoins(simulator, team, world, glance, coins, search, random)
      : exactly(glance);
    tallier.finish(found, found.hindsight, glance.gain > 0, asked, departed);
    if (!worthMore) simulator.forgive(claim, glance.forgiven);
    const tilted = (worthMore && coins.tossing === "tilted") || undefined;
    if (tallier.wants(found.promise))
      tallier.keep(found.promise, { claim, team, types: [...world.profile], moves: found.moves, tilted });
  }

  function record(
    tallier: GroupTally,
    { team, named, usual }: RegretCalculator,
    world: World,
    glance: Finding,
    reference: number,
  ): void {
    tallier.begin(team.agent, world.weight);
    tallier.score(named, reference);
    settle(tallier, team, world, glance, usual);
  }

  /** Where there is no search, and so nothing to wait for. */
  function recordNamed(
    tallier: GroupTally,
    team: Coalition,
    world: World,
    worlds: World[],
    outcome: TruthfulOutcome,
  ): void {
    const { agent } = team;
    const reference = outcome.utility;
    const posed = outcome.onlyBid
      ? simulator.posedBids.score(world.profile, agent, simulator.namedDeviations(agent), outcome)
      : undefined;
    if (posed?.complete && posed.highest <= reference) {
      tallier.recordNoGain(agent, world.weight, posed, reference);
      return;
    }
    const calculator = new RegretCalculator(simulator, team, worlds);
    const glance = posed
      ? calculator.bestWithoutSearch(reference, posed)
      : calculator.best(undefined, { reference });
    record(tallier, calculator, world, glance, reference);
  }

  /** `outcome` is hers without a lie, where that is known already. */
  function* searchAt(
    i: number,
    team: Coalition,
    world: World,
    worlds: World[],
    due: boolean,
    outcome?: TruthfulOutcome,
  ) {
    const tallier = talliers[i];
    const calculator = new RegretCalculator(simulator, team, worlds);
    const { usual } = calculator;
    const reference = outcome?.utility ?? (yield* calculator.seekReference());
    const seeking =
      search &&
      due &&
      team.partner === undefined &&
      !dominance &&
      source.kind !== "exact" &&
      !source.drawn &&
      // Her other types may not go with these rivals.
      !simulator.market.correlated &&
      usual.player.asked & REPORT_BITS &&
      // Fractions make every outcome a new one.
      !(batching && simulator.game.sawFractions) &&
      tallier.tally.candidates.length === 0;
    const menu = seeking ? new OutcomeMenu() : undefined;
    usual.menu = menu;
    const glance = yield* calculator.seekBest(search, {
      reference,
      outcome: outcome?.onlyBid ? outcome : undefined,
    });
    record(tallier, calculator, world, glance, reference);

    const lead =
      glance.gain <= glance.forgiven &&
      menu?.liar(usual.player.agent, usual.type, allowance.given + allowance.roundingAt(world.profile));
    if (!lead) return;
    // That profile was not drawn, so like an edge case it counts towards no average.
    const other = withProfile(world, world.profile.with(team.agent, lead.type));
    const again = new RegretCalculator(simulator, team, firstLook(other));
    const second = yield* again.seekBest(search, { hints: [lead.script] });
    tallier.begin(team.agent, 0);
    settle(tallier, team, other, second, again.usual);
  }

  const waiting: Steps<void>[] = [];
  const truthfulPlay = new TruthfulPlay(simulator, groups.length);
  const fixed = areDrawn({ dominance }, groups)
    ? undefined
    : groups.map((group) => drawCoalition(group, random));
  function visit(world: World, position: number): void {
    const worlds = firstLook(world);
    const coalitions =
      fixed ?? groups.map((group) => drawCoalition(group, random, edges ? position : undefined));
    watcher?.begin(world, position);
    const truthful = inSteps ? undefined : truthfulPlay.among(worlds, coalitions, watcher);
    watcher?.end();
    for (let i = 0; i < coalitions.length; i++) {
      const team = coalitions[i];
      if (dominance) team.rivals = acceptedRivals(simulator, team.agent, worlds, random);
      const outcome = team.partner === undefined && !dominance ? truthful?.[i] : undefined;
      if (truthful) simulator.game.players[team.agent].clearAsked(truthful[i].asked);
      if (outcome && !search) {
        recordNamed(talliers[i], team, world, worlds, outcome);
        continue;
      }
      const due = edges || position % MENU_EVERY === 0 || isPooled(groups[i]);
      const steps = searchAt(i, team, world, worlds, due, outcome);
      if (inSteps) waiting.push(steps);
      else finish(steps);
    }
    if (inSteps && position === input.to - 1) finish(inStep(waiting.splice(0), IN_STEP), 0);
  }

  let visited = 0;
  for (let round = 0; round < (input.rounds ?? 1); round++) visited = forEachWorld(simulator, input, visit);
  return talliers.map((tallier) => {
    const total = tallier.total();
    return { ...total, complete: total.complete && !dominance, edges: edges ? visited : 0 };
  });
}

/** A market in which the mechanism refuses her rivals' lies would show nothing, so they are drawn again. */
function acceptedRivals(
  simulator: Simulator,
  agent: number,
  worlds: readonly World[],
  random: Random,
): Rivals {
  for (let tries = 0; tries < REDRAWS; tries++) {
    const rivals = drawRivals(simulator, agent, worlds[0].profile, random);
    if (new RegretCalculator(simulator, { agent, rivals }, worlds).reference() > -Infinity) return rivals;
  }
  return [];
}

/** Spelt out, since a spread here costs as much as the runs of a cheap mechanism. */
function exactly({ gain, moves, forgiven, complete, options }: Finding) {
  return { gain, moves, forgiven, complete, options, hindsight: gain, promise: forgiven > 0 ? 0 : gain };
}

/**
 * A gain on a few tosses may be luck. So deviations are searched for on more, one is picked on others, and it
 * is measured on others again. `promise` ranks it for a real test.
 */
function onFreshCoins(
  simulator: Simulator,
  team: Coalition,
  world: World,
  glance: Finding,
  { tosses, tossing }: CoinPlan,
  search: SearchSettings | undefined,
  random: Random,
) {
  const seed = mix(world.coins, Math.floor(random() * 2 ** 50));
  const on = (key: number, count: number) =>
    new RegretCalculator(simulator, team, coinWorlds(world.profile, mix(seed, key), count, tossing));
  // The first look has made the fresh starts, so this search only goes on from the truth and from its find.
  const onward = search && { ...search, depth: depthLike(search.depth, { restarts: 0 }) };
  const chosen =
    tosses <= GLANCE && tossing === world.tossing
      ? glance
      : on(1, tosses).best(onward, { hints: glance.options.flat() });
  const options = [...new Set([...chosen.options, ...glance.options])];
  if (options.length === 0) return { ...chosen, hindsight: 0, promise: 0 };
  const picked = on(2, 2 * tosses).bestOf(options);
  const measured =
    picked.gain > simulator.prepared.allowance.least ? on(3, 2 * tosses).bestOf([picked.moves]).gain : 0;
  // A refusal on any toss makes the deviation illegal.
  if (!Number.isFinite(picked.gain + measured))
    return { ...chosen, gain: 0, hindsight: chosen.gain, promise: 0 };
  // One that showed only once may be real but rare, so it stays in line behind all that showed again.
  const seen = Math.max(chosen.gain - chosen.forgiven, glance.gain - glance.forgiven);
  const promise = seen > 0 ? Math.max((picked.gain + measured) / 2, seen / 1e4) : 0;
  return { ...chosen, moves: picked.moves, gain: measured, hindsight: chosen.gain, promise };
}
