// Evenly spread markets, each rival's type being given by the share of her types below it. Against many rivals a
// low bid wins only when all are weak, which is rare. So the strongest is spread evenly, and markets are weighed.
import type { Agent, Market } from "../../market/market.ts";

/** Up to this many, a plain lattice is finer. Beyond the most, few types have any chance, and weights only add noise. */
const TILTED = { above: 2, most: 8 };

export class RivalShares {
  private readonly size: number;
  private readonly count: number;
  private readonly offset: number;
  private readonly rivals: Agent[];
  /** What each further rival's share goes up by from market to market, modulo 1. */
  private readonly strides: number[];

  constructor({ agents }: Market, leftOut: (number | undefined)[], count: number, offset: number) {
    this.size = agents.length;
    this.count = count;
    this.offset = offset;
    this.rivals = agents.filter(({ index, strategic }) => !leftOut.includes(index) && strategic !== false);
    this.strides = irrationals(this.rivals.length);
  }

  /** By agent. */
  at(position: number): { shares: number[]; weight: number } {
    const { rivals, strides, offset, count } = this;
    const { length } = rivals;
    const shares = new Array<number>(this.size).fill(0);
    const even = (position + offset) / count;
    const stepped = (turn: number, steps: number) => (offset + steps * strides[turn - 1]) % 1;
    if (length <= TILTED.above) {
      for (const [turn, { index }] of rivals.entries())
        shares[index] = turn === 0 ? even : stepped(turn, position);
      return { shares, weight: 1 / count };
    }
    const power = Math.ceil(length / TILTED.most);
    const strongest = even ** (1 / power);
    for (let turn = 0; turn < length; turn++) {
      const { index, role } = rivals[(position + turn) % length];
      const strength = turn === 0 ? strongest : strongest * stepped(turn, Math.floor(position / length));
      shares[index] = role === "seller" ? 1 - strength : strength;
    }
    return { shares, weight: ((length / power) * strongest ** (length - power)) / count };
  }
}

/** The golden ratio, and then the roots of the primes: no two fall into step. */
function irrationals(count: number): number[] {
  const primes: number[] = [];
  for (let next = 2; primes.length <= count; next++)
    if (primes.every((prime) => next % prime > 0)) primes.push(next);
  return [(1 + Math.sqrt(5)) / 2, ...primes.filter((prime) => prime !== 5).map(Math.sqrt)];
}
