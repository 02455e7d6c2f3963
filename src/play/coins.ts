import { Fault } from "../common/errors.ts";
import { formatNumber } from "../common/wording.ts";
import { mix, seedFor } from "../numerics/random.ts";
import { type Branches, TooManyBranches } from "./branches.ts";
import type { Coins } from "./mechanism.ts";
import type { Step } from "./transcript.ts";

/** In place of a coin seed: go down every branch. */
export const EVERY_COIN = -1;

const UNNAMED = "a coin";

/** The coins of a game. They fall as a seed says, or else follow the branch being walked. */
export class CoinSource {
  private readonly branches: Branches;
  /** The chance of the current run's coins, when they are enumerated. */
  chance = 1;
  log: Step[] | undefined;
  readonly coins: Coins;
  private readonly streams = new Map<string, { key: number; run: number; tosses: number }>();
  private seed = EVERY_COIN;
  private run = 0;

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

  begin(seed: number): void {
    this.seed = seed;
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
    return mix(this.seed, stream.key + stream.tosses++) / 2 ** 53;
  }

  private flip(chance: number, name: string): boolean {
    if (!(chance >= 0 && chance <= 1)) throw new Fault(`it flipped a coin with chance ${chance}`);
    if (chance === 0 || chance === 1) return chance === 1;
    let heads: boolean;
    if (this.seed === EVERY_COIN) {
      heads = this.branches.fork(2) === 0;
      this.chance *= heads ? chance : 1 - chance;
    } else {
      heads = this.draw(name) < chance;
    }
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
      picked = Math.floor(this.draw(name) * count);
    }
    this.log?.push({ kind: "coin", text: name, result: `${picked + 1} of ${count}` });
    return picked;
  }

  private uniform(name: string): number {
    if (this.seed === EVERY_COIN) throw new TooManyBranches("the mechanism draws a continuous coin");
    const drawn = this.draw(name);
    this.log?.push({ kind: "coin", text: name, result: formatNumber(drawn) });
    return drawn;
  }
}
