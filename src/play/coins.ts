import { Fault } from "../common/errors.ts";
import { formatNumber } from "../common/wording.ts";
import { inStratum, mix, seedFor, withLowBits } from "../numerics/random.ts";
import {
  densityNear,
  isRare,
  tiltedChance,
  tiltedDensity,
  tiltedMass,
  tiltedUniform,
  uniformNear,
} from "../numerics/tilt.ts";
import { type Branches, TooManyBranches } from "./branches.ts";
import type { Coins } from "./mechanism.ts";
import { PathFollower, type RarePath, type Toss } from "./rare-paths.ts";
import type { Step } from "./transcript.ts";

/** In place of a coin seed: go down every branch. */
export const EVERY_COIN = -1;

/**
 * How seeded coins fall. Under all but the last, runs weighted by their `chance` give expectations without bias.
 *
 * - `plain`: as the mechanism asks.
 * - `tilted`: rare outcomes are followed on purpose, and weighed down to match.
 * - `conditioned`: a plain run, and one more for each flip, with that flip alone turned over. Where the flips'
 *   effects add up, that is exact.
 * - `unweighted`: as `tilted`, but every run counts in full. It shows what can happen, and not how often.
 */
export type Tossing = "plain" | "tilted" | "conditioned" | "unweighted";

/** How a stage treats the coins: it integrates `every` one, or tosses them. */
export type CoinMethod = Tossing | "every";

export interface CoinSampling {
  readonly tossing: Tossing;
  /** Present in a set of draws that share a seed, and are spread evenly. See `inStratum`. */
  readonly stratum: number | undefined;
}

export function isTilting(tossing: Tossing): boolean {
  return tossing === "tilted" || tossing === "unweighted";
}

export const PLAIN: CoinSampling = { tossing: "plain", stratum: undefined };

const UNNAMED = "a coin";
/** Each option of a smaller pick is seen often enough untilted. */
const MANY_OPTIONS = 64;
/** Strata share their low bits, and tilting loses some, yet a seed is made of those. So they are drawn afresh. */
const BITS_KEPT = { stratified: 21, tilted: 40 };

/** The coins of a game. They fall as a seed says, or else follow the branch being walked. */
export class CoinSource {
  private readonly branches: Branches;
  /** What the current run counts for in an expectation. */
  chance = Number.NaN;
  /** What it would count for had its coins been tilted, however they were drawn. */
  tiltedWeight = Number.NaN;
  log: Step[] | undefined = undefined;
  /** While this is set, every toss is added to it. */
  tosses: Toss[] | undefined = undefined;
  readonly coins: Coins;
  private readonly streams = new Map<string, { key: number; run: number; tosses: number }>();
  private seed = Number.NaN;
  private tossing: Tossing = "plain";
  private tilting = false;
  private stratum = Number.NaN;
  private run = 0;
  private follower: PathFollower | undefined = undefined;
  /** Of the latest toss, among those of its name. */
  private turn = 0;
  private hash = Number.NaN;
  private ratio = Number.NaN;
  private tilts = 0;
  private turned = false;

  constructor(branches: Branches) {
    this.branches = branches;
    this.begin(EVERY_COIN, PLAIN);
    this.coins = {
      flip: (chance, name = UNNAMED) => this.flip(chance, name),
      pick: (count, name = UNNAMED) => this.pick(count, name),
      uniform: (name = UNNAMED) => this.uniform(name),
      choose: (options, count, name = UNNAMED) => {
        let wanted = Math.min(count, options.length);
        return options.filter((_, i) => this.flip(wanted / (options.length - i), name) && wanted-- > 0);
      },
      shuffle: (options, name = UNNAMED) => {
        const rest = [...options];
        return options.map(() => rest.splice(this.pick(rest.length, name), 1)[0]);
      },
    };
  }

  follow(paths: readonly RarePath[]): void {
    this.follower = paths.length > 0 ? new PathFollower(paths) : undefined;
  }

  begin(seed: number, { tossing, stratum = 0 }: CoinSampling): void {
    this.seed = seed;
    this.tossing = tossing;
    this.tilting = seed !== EVERY_COIN && isTilting(tossing);
    this.stratum = stratum;
    this.chance = this.tiltedWeight = this.ratio = 1;
    this.tilts = 0;
    this.turned = false;
    this.run++;
    this.follower?.begin(this.tilting ? inStratum(mix(seed, -1), stratum) : 1);
    // Names built from reports would otherwise pile up without end.
    if (this.streams.size > 100_000) this.streams.clear();
  }

  /** Whether each toss falls and counts the same, whichever others are made. */
  get tossesApart(): boolean {
    return this.seed === EVERY_COIN || this.tossing === "plain";
  }

  /** The nth toss under a name depends on the seed, the name and n alone. */
  private draw(name: string): number {
    if (this.seed === EVERY_COIN && !this.follower) return 0;
    let stream = this.streams.get(name);
    if (!stream) {
      stream = { key: Math.floor(seedFor(name) / 2), run: 0, tosses: 0 };
      this.streams.set(name, stream);
    }
    if (stream.run !== this.run) {
      stream.run = this.run;
      stream.tosses = 0;
    }
    this.turn = stream.tosses++;
    this.hash = mix(this.seed, stream.key + this.turn);
    return inStratum(this.hash, this.stratum);
  }

  /** For a toss whose every bit may count. */
  private drawFinely(name: string): number {
    const drawn = this.draw(name);
    if (this.stratum === 0) return drawn;
    this.hash = mix(this.hash, this.stratum * 2 ** 32);
    return withLowBits(drawn, BITS_KEPT.stratified, this.hash);
  }

  private mended(tilted: number): number {
    return withLowBits(tilted, BITS_KEPT.tilted, mix(this.hash, 1));
  }

  /** Each toss is tilted less than the last, so that a run of many keeps a modest weight. */
  private nextShare(): number {
    return 1 / (++this.tilts + 1);
  }

  /** After a toss. `ratio` is its chance when tilted over its true chance. */
  private weigh(name: string, outcome: number, ratio: number): void {
    this.tosses?.push({ name, turn: this.turn, outcome });
    if (ratio === 1 && !this.follower) return;
    this.ratio *= ratio;
    this.tiltedWeight = 1 / (this.follower ? this.follower.mixed(this.ratio) : this.ratio);
    if (this.tilting && this.tossing === "tilted") this.chance = this.tiltedWeight;
  }

  private flip(chance: number, name: string): boolean {
    if (!(chance >= 0 && chance <= 1)) throw new Fault(`it flipped a coin with chance ${chance}`);
    if (chance === 0 || chance === 1) return chance === 1;
    if (!this.onlyForks() || isRare(chance)) return this.flipWatched(chance, name);
    const heads = this.branches.fork(2) === 0;
    this.chance *= heads ? chance : 1 - chance;
    return heads;
  }

  /** Whether a toss that is not rare is just a fork of the tree being walked. */
  private onlyForks(): boolean {
    return this.seed === EVERY_COIN && !this.follower && !this.tosses && !this.log;
  }

  private flipWatched(chance: number, name: string): boolean {
    const tilted = isRare(chance) ? tiltedChance(chance, this.nextShare()) : chance;
    let heads = this.draw(name) < (this.tilting ? tilted : chance);
    const target = this.follower?.target(name, this.turn);
    if (this.seed === EVERY_COIN) {
      heads = this.branches.fork(2) === 0;
      this.chance *= heads ? chance : 1 - chance;
    } else if (target !== undefined) {
      heads = target === 1;
    } else if (this.tossing === "conditioned" && !this.turned) {
      const other = heads ? 1 - chance : chance;
      this.turned = this.branches.fork(2) === 1;
      this.chance = this.turned ? other : this.chance - other;
      if (this.turned) heads = !heads;
    }
    const own = heads ? chance : 1 - chance;
    const ratio = (heads ? tilted : 1 - tilted) / own;
    this.follower?.note(name, this.turn, (wanted) =>
      wanted === undefined ? ratio : Number(heads === (wanted === 1)) / own,
    );
    this.weigh(name, Number(heads), ratio);
    this.log?.push({
      kind: "coin",
      text: `${name} (chance ${formatNumber(chance)})`,
      result: heads ? "yes" : "no",
    });
    return heads;
  }

  private pick(count: number, name: string): number {
    if (!(Number.isInteger(count) && count >= 1)) throw new Fault(`it picked among ${count} options`);
    if (count === 1) return 0;
    if (!this.onlyForks() || count > MANY_OPTIONS) return this.pickWatched(count, name);
    this.chance /= count;
    return this.branches.fork(count);
  }

  private pickWatched(count: number, name: string): number {
    const share = count > MANY_OPTIONS ? this.nextShare() : 0;
    let drawn = count > 2 ** BITS_KEPT.stratified ? this.drawFinely(name) : this.draw(name);
    if (this.tilting) drawn = tiltedUniform(drawn, share);
    if (this.tilting && count > 2 ** BITS_KEPT.tilted) drawn = this.mended(drawn);
    const target = this.follower?.target(name, this.turn);
    let picked = among(count, target ?? drawn * count);
    if (this.seed === EVERY_COIN) {
      picked = this.branches.fork(count);
      this.chance /= count;
    }
    const ratio = share > 0 ? count * tiltedMass(picked / count, (picked + 1) / count, share) : 1;
    this.follower?.note(name, this.turn, (wanted) =>
      wanted === undefined ? ratio : Number(picked === among(count, wanted)) * count,
    );
    this.weigh(name, picked, ratio);
    this.log?.push({ kind: "coin", text: name, result: `${picked + 1} of ${count}` });
    return picked;
  }

  private uniform(name: string): number {
    if (this.seed === EVERY_COIN) throw new TooManyBranches("the mechanism draws a continuous coin");
    const share = this.nextShare();
    let drawn = this.drawFinely(name);
    const target = this.follower?.target(name, this.turn);
    if (this.tilting)
      drawn = target === undefined ? tiltedUniform(drawn, share) : uniformNear(drawn, target % 1);
    const ratio = tiltedDensity(drawn, share);
    this.follower?.note(name, this.turn, (wanted) =>
      wanted === undefined ? ratio : densityNear(drawn, wanted % 1),
    );
    // After its weight is known, which a hair can change a millionfold.
    if (this.tilting) drawn = this.mended(drawn);
    this.weigh(name, drawn, ratio);
    this.log?.push({ kind: "coin", text: name, result: formatNumber(drawn) });
    return drawn;
  }
}

function among(count: number, position: number): number {
  return Math.min(count - 1, Math.floor(position));
}
