// Regret at single profiles: the deviation may suit everyone's type, but not the coins.
import { mix, type Random, randomStream } from "../../numerics/random.ts";
import { count } from "../../numerics/statistics/histogram.ts";
import { type Moments, noMoments, record } from "../../numerics/statistics/moments.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import type { Claim } from "../../play/mechanism.ts";
import { coinWorlds, type World } from "../../play/worlds.ts";
import type { Coalition } from "../../results/evidence.ts";
import { walk } from "../../search/decision-problem.ts";
import type { DepthName } from "../../search/depth.ts";
import type { SearchSettings } from "../../search/reports.ts";
import { strongest } from "../regret/candidate.ts";
import { type Finding, RegretCalculator, type Scorer } from "../regret/regret-calculator.ts";
import { type DeviatorGroup, drawCoalition } from "../simulation/deviators.ts";
import { forEachWorld, type Shard } from "../simulation/markets.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { CANDIDATES_KEPT, mergeVariants, noProfiles, type ProfileTally } from "./profile-tally.ts";

export interface ProfileInput extends Shard {
  claim: Claim;
  groups: DeviatorGroup[];
  depth: DepthName;
}

/** With too many coins to integrate: tosses for a first look, then for choosing, and fresh ones for measuring. */
const TOSSES = { glance: 3, choose: 24, measure: 24 };

const OFTEN = 0.2;

export function profiles(simulator: Simulator, input: ProfileInput): ProfileTally[] {
  const { source, groups, claim } = input;
  const random = randomStream(mix(source.kind === "exact" ? 0 : source.seed, -1 - input.from));
  const search = simulator.search(input.depth, random);
  const talliers = groups.map(() => new GroupTally(simulator));
  const visited = forEachWorld(simulator, input, (world) => {
    const worlds =
      world.coins === EVERY_COIN
        ? [{ ...world, weight: 1 }]
        : coinWorlds(world.profile, world.coins, TOSSES.glance);
    const coalitions = groups.map((group) => drawCoalition(group, random));
    const truthful = playTruthfully(simulator, worlds, coalitions);
    for (const [i, team] of coalitions.entries()) {
      const tallier = talliers[i];
      const calculator = new RegretCalculator(simulator, team, worlds);
      const { player } = calculator.usual;
      player.clearAsked(truthful.asked[i]);
      player.departed = false;
      tallier.begin(team.agent, world.weight);
      const reference = team.partner === undefined ? truthful.utilities[i] : calculator.reference();
      let finding = calculator.best(search, reference, tallier);
      const glanced = finding.gain;
      // Where gains are common, a first look that shows none is more likely bad luck than good news.
      const worthMore = glanced > 0 || tallier.tally.hits > OFTEN * tallier.markets;
      if (worthMore && world.coins !== EVERY_COIN)
        finding = onFreshCoins(simulator, team, world, search, random);
      tallier.finish(finding, glanced, player.asked, player.departed);
      if (tallier.wants(finding.gain)) {
        const evidence = { claim, team, types: [...world.profile], moves: finding.moves };
        const { tally } = tallier;
        tally.candidates = strongest(
          [...tally.candidates, { gain: finding.gain, evidence }],
          CANDIDATES_KEPT,
        );
      }
    }
  });
  const edges = source.kind === "edges" ? visited : 0;
  return talliers.map((tallier) => ({ ...tallier.total(), edges }));
}

/** A gain on a few tosses may be luck, so the deviation is chosen on more and measured on others. */
function onFreshCoins(
  simulator: Simulator,
  team: Coalition,
  world: World,
  search: SearchSettings | undefined,
  random: Random,
): Finding {
  const seed = mix(world.coins, Math.floor(random() * 2 ** 50));
  const on = (key: number, tosses: number) =>
    new RegretCalculator(simulator, team, coinWorlds(world.profile, mix(seed, key), tosses));
  const chosen = on(1, TOSSES.choose).best(search);
  if (chosen.gain === 0) return chosen;
  const fresh = on(2, TOSSES.measure);
  return { ...chosen, gain: fresh.utility(chosen.moves) - fresh.reference() };
}

/** One pass of truthful play serves every agent who is to deviate alone. */
function playTruthfully({ game, limits }: Simulator, worlds: readonly World[], teams: readonly Coalition[]) {
  const utilities = teams.map(() => 0);
  for (const { agent } of teams) game.players[agent].clearAsked();
  game.setTypes(worlds[0].profile);
  for (const { coins } of worlds) {
    walk(game, coins, limits, (chance) => {
      for (let i = 0; i < teams.length; i++)
        utilities[i] += (chance * game.utility(teams[i].agent)) / worlds.length;
    });
  }
  return { utilities, asked: teams.map(({ agent }) => game.players[agent].asked) };
}

/** Keeps one group's tally. A variant that changes no answer gains 0, which is counted at the end. */
class GroupTally implements Scorer {
  private readonly simulator: Simulator;
  readonly tally = noProfiles();
  markets = 0;
  readonly #members = new Map<number, { weight: number; gains: Moments[] }>();
  #gains: Moments[] = [];
  #weight = 0;

  constructor(simulator: Simulator) {
    this.simulator = simulator;
  }

  begin(agent: number, weight: number): void {
    let member = this.#members.get(agent);
    if (!member) {
      member = { weight: 0, gains: this.simulator.prepared.namedDeviations(agent).map(noMoments) };
      this.#members.set(agent, member);
    }
    member.weight += weight;
    this.#gains = member.gains;
    this.#weight = weight;
  }

  score(position: number, gain: number): void {
    if (this.#weight > 0) record(this.#gains[position], gain, this.#weight);
  }

  finish({ gain, complete }: Finding, glanced: number, asked: number, departed: boolean): void {
    const { tally } = this;
    this.markets++;
    if (glanced > 0) tally.hits++;
    tally.asked |= asked;
    tally.departed ||= departed;
    tally.complete &&= complete;
    if (this.#weight === 0) return;
    record(tally.regret, gain, this.#weight);
    record(tally.hindsight, glanced, this.#weight);
    if (gain > this.simulator.prepared.negligible) count(tally.spread, gain, this.#weight);
  }

  wants(gain: number): boolean {
    return gain > (this.tally.candidates[CANDIDATES_KEPT - 1]?.gain ?? this.simulator.prepared.negligible);
  }

  total(): ProfileTally {
    const variants = [...this.#members].flatMap(([agent, { weight, gains }]) =>
      this.simulator.prepared.namedDeviations(agent).map(({ strategy, label }, i) => ({
        strategy,
        label,
        gain: { ...gains[i], count: weight },
        used: gains[i].count > 0,
      })),
    );
    return { ...this.tally, variants: mergeVariants(variants) };
  }
}
