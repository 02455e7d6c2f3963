// Regret at single profiles: the deviation may suit everyone's type, but not the coins.
import { mix, type Random, randomStream } from "../../market/random.ts";
import type { Claim } from "../../play/claims.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import type { Bench } from "../bench.ts";
import { strongest, type Team } from "../evidence.ts";
import { Contest, type Finding, type Scorer } from "../search/contest.ts";
import type { DepthName } from "../search/depth.ts";
import type { Quest } from "../search/reports.ts";
import { walk } from "../search/situation.ts";
import { forEachWorld, plainTypes, type Shard } from "../source.ts";
import { count } from "../statistics/histogram.ts";
import { type Moments, noMoments, record } from "../statistics/moments.ts";
import { teamFrom, type Unit } from "../units.ts";
import { coinWorlds, type World } from "../worlds.ts";
import { mergeVariants, noProfiles, type ProfileTally, SUSPECTS_KEPT } from "./profile-tally.ts";

export interface ProfileInput extends Shard {
  claim: Claim;
  units: Unit[];
  depth: DepthName;
}

/** With too many coins to integrate: tosses for a first look, then for choosing, and fresh ones for measuring. */
const TOSSES = { glance: 3, choose: 24, measure: 24 };

const OFTEN = 0.2;

export function profiles(bench: Bench, input: ProfileInput): ProfileTally[] {
  const { source, units, claim } = input;
  const random = randomStream(mix(source.kind === "exact" ? 0 : source.seed, -1 - input.from));
  const quest = bench.quest(input.depth, random);
  const keepers = units.map(() => new Keeper(bench));
  const truthful = new TruthfulPlay(bench);
  const visited = forEachWorld(bench, input, (world) => {
    const worlds =
      world.coins === EVERY_COIN
        ? [{ ...world, weight: 1 }]
        : coinWorlds(world.profile, world.coins, TOSSES.glance);
    const teams = units.map((unit) => teamFrom(unit, random));
    truthful.play(worlds, teams);
    for (const [i, team] of teams.entries()) {
      const keeper = keepers[i];
      const contest = new Contest(bench, team, worlds);
      const { player } = contest.usual;
      player.clearAsked(truthful.asked[i]);
      player.departed = false;
      keeper.begin(team.agent, world.weight);
      let finding = contest.best(
        quest,
        team.partner === undefined ? truthful.utilities[i] : contest.reference(),
        keeper,
      );
      const glanced = finding.gain;
      // Where gains are common, a first look that shows none is more likely bad luck than good news.
      const worthMore = glanced > 0 || keeper.tally.hits > OFTEN * keeper.markets;
      if (worthMore && world.coins !== EVERY_COIN) finding = onFreshCoins(bench, team, world, quest, random);
      keeper.finish(finding, glanced, player.asked, player.departed);
      if (keeper.wants(finding.gain)) {
        const evidence = { claim, team, types: plainTypes(world.profile), moves: finding.moves };
        keeper.tally.suspects = strongest(
          [...keeper.tally.suspects, { gain: finding.gain, evidence }],
          SUSPECTS_KEPT,
        );
      }
    }
  });
  const edges = source.kind === "edges" ? visited : 0;
  return keepers.map((keeper) => ({ ...keeper.total(), edges }));
}

/** A gain on a few tosses may be luck, so the deviation is chosen on more and measured on others. */
function onFreshCoins(
  bench: Bench,
  team: Team,
  world: World,
  quest: Quest | undefined,
  random: Random,
): Finding {
  const seed = mix(world.coins, Math.floor(random() * 2 ** 50));
  const chosen = new Contest(bench, team, coinWorlds(world.profile, mix(seed, 1), TOSSES.choose)).best(quest);
  if (chosen.gain === 0) return chosen;
  const fresh = new Contest(bench, team, coinWorlds(world.profile, mix(seed, 2), TOSSES.measure));
  return { ...chosen, gain: fresh.utility(chosen.moves) - fresh.reference() };
}

/** One pass of truthful play serves every agent who is to deviate alone. */
class TruthfulPlay {
  utilities: number[] = [];
  asked: number[] = [];
  readonly #bench: Bench;

  constructor(bench: Bench) {
    this.#bench = bench;
  }

  play(worlds: readonly World[], teams: readonly Team[]): void {
    const { table, limits } = this.#bench;
    const utilities = teams.map(() => 0);
    for (const { agent } of teams) table.players[agent].clearAsked();
    table.seat(worlds[0].profile);
    for (const { coins } of worlds) {
      walk(table, coins, limits, (chance) => {
        for (let i = 0; i < teams.length; i++)
          utilities[i] += (chance * table.utility(teams[i].agent)) / worlds.length;
      });
    }
    this.utilities = utilities;
    this.asked = teams.map(({ agent }) => table.players[agent].asked);
  }
}

/** Keeps one unit's tally. A variant that changes no answer gains 0, which is counted at the end. */
class Keeper implements Scorer {
  readonly tally = noProfiles();
  markets = 0;
  readonly #bench: Bench;
  readonly #members = new Map<number, { weight: number; gains: Moments[] }>();
  #gains: Moments[] = [];
  #weight = 0;

  constructor(bench: Bench) {
    this.#bench = bench;
  }

  begin(agent: number, weight: number): void {
    let member = this.#members.get(agent);
    if (!member) {
      member = { weight: 0, gains: this.#bench.setup.repertoire(agent).map(noMoments) };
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
    if (gain > this.#bench.setup.negligible) count(tally.spread, gain, this.#weight);
  }

  wants(gain: number): boolean {
    return gain > (this.tally.suspects[SUSPECTS_KEPT - 1]?.gain ?? this.#bench.setup.negligible);
  }

  total(): ProfileTally {
    const variants = [...this.#members].flatMap(([agent, { weight, gains }]) =>
      this.#bench.setup.repertoire(agent).map(({ strategy, label }, i) => ({
        strategy,
        label,
        gain: { ...gains[i], count: weight },
        used: gains[i].count > 0,
      })),
    );
    return { ...this.tally, variants: mergeVariants(variants) };
  }
}
