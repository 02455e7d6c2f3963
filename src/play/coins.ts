import { Fault } from "../common/errors.ts";
import { formatNumber } from "../common/wording.ts";
import { inStratum, mix, seedFor } from "../numerics/random.ts";
import { isRare, tiltedChance, tiltedDensity, tiltedUniform } from "../numerics/tilt.ts";
import { type Branches, TooManyBranches } from "./branches.ts";
import type { Coins } from "./mechanism.ts";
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

/** The coins of a game. They fall as a seed says, or else follow the branch being walked. */
export class CoinSource {
  private readonly branches: Branches;
  /** What the current run counts for in an expectation. */
  chance = 1;
  /** What it would count for had its coins been tilted, however they were drawn. */
  tiltedWeight = 1;
  log: Step[] | undefined;
  readonly coins: Coins;
  private readonly streams = new Map<string, { key: number; run: number; tosses: number }>();
  private seed = EVERY_COIN;
  private tossing: Tossing = "plain";
  private tilting = false;
  private stratum = 0;
  private run = 0;
  private tilts = 0;
  private turned = false;

  constructor(branches: Branches) {
    this.branches = branches;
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

  begin(seed: number, { tossing, stratum = 0 }: CoinSampling): void {
    this.seed = seed;
    this.tossing = tossing;
    this.tilting = isTilting(tossing);
    this.stratum = stratum;
    this.tiltedWeight = 1;
    this.tilts = 0;
    this.turned = false;
    this.run++;
    this.chance = 1;
    // Names built from reports would otherwise pile up without end.
    if (this.streams.size > 100_000) this.streams.clear();
  }

  /** The nth toss under a name depends on the seed, the name and n alone. */
  private draw(name: string): number {
    let stream = this.streams.get(name);
    if (!stream) {
      stream = { key: Math.floor(seedFor(name) / 2), run: 0, tosses: 0 };
      this.streams.set(name, stream);
    }
    if (stream.run !== this.run) {
      stream.run = this.run;
      stream.tosses = 0;
    }
    return inStratum(mix(this.seed, stream.key + stream.tosses++), this.stratum);
  }

  /** Each toss is tilted less than the last, so that a run of many keeps a modest weight. */
  private nextShare(): number {
    return 1 / (++this.tilts + 1);
  }

  private weigh(ratio: number): void {
    this.tiltedWeight *= ratio;
    if (this.tossing === "tilted" && this.seed !== EVERY_COIN) this.chance *= ratio;
  }

  private drawNumber(name: string): number {
    const share = this.nextShare();
    const drawn = this.tilting ? tiltedUniform(this.draw(name), share) : this.draw(name);
    this.weigh(1 / tiltedDensity(drawn, share));
    return Math.min(drawn, 1 - 2 ** -53);
  }

  private flip(chance: number, name: string): boolean {
    if (!(chance >= 0 && chance <= 1)) throw new Fault(`it flipped a coin with chance ${chance}`);
    if (chance === 0 || chance === 1) return chance === 1;
    const tilted = isRare(chance) ? tiltedChance(chance, this.nextShare()) : chance;
    let heads: boolean;
    if (this.seed === EVERY_COIN) {
      heads = this.branches.fork(2) === 0;
      this.chance *= heads ? chance : 1 - chance;
    } else {
      heads = this.draw(name) < (this.tilting ? tilted : chance);
      if (this.tossing === "conditioned" && !this.turned) {
        const other = heads ? 1 - chance : chance;
        this.turned = this.branches.fork(2) === 1;
        this.chance = this.turned ? other : this.chance - other;
        if (this.turned) heads = !heads;
      }
    }
    if (tilted !== chance) this.weigh(heads ? chance / tilted : (1 - chance) / (1 - tilted));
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
    let picked: number;
    if (this.seed === EVERY_COIN) {
      picked = this.branches.fork(count);
      this.chance /= count;
    } else {
      picked = Math.floor((count > MANY_OPTIONS ? this.drawNumber(name) : this.draw(name)) * count);
    }
    this.log?.push({ kind: "coin", text: name, result: `${picked + 1} of ${count}` });
    return picked;
  }

  private uniform(name: string): number {
    if (this.seed === EVERY_COIN) throw new TooManyBranches("the mechanism draws a continuous coin");
    const drawn = this.drawNumber(name);
    this.log?.push({ kind: "coin", text: name, result: formatNumber(drawn) });
    return drawn;
  }
}
