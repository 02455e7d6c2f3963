import type { Market } from "../market/market.ts";

/**
 * How far one agent's bid could move without changing anything that a run has read from her side's ranking. Within
 * that, the mechanism cannot tell, so it would do the same again. Bids are held as keys, the keenest lowest.
 */
export class Leeway {
  /** Whose it is, or -1. */
  agent = -1;
  /** The ranking that has her bid, once the run has asked for it. */
  ranking: object | undefined = undefined;
  /** Her answer, if she gave it before the run and has yet to be asked in it. Otherwise -1. */
  answer = Number.NaN;
  private sign = 1;
  private key = Number.NaN;
  private low = Number.NaN;
  private high = Number.NaN;

  begin(agent: number): void {
    this.agent = agent;
    this.ranking = undefined;
  }

  ranked(ranking: object, sign: number, key: number): void {
    this.ranking = ranking;
    this.sign = sign;
    this.key = key;
    this.low = -Infinity;
    this.high = Infinity;
  }

  /** The run has read a key. It keeps its rank while hers stays on the same side of it, unless it is hers. */
  read(key: number): void {
    if (key > this.key) {
      if (key < this.high) this.high = key;
    } else if (key < this.key) {
      if (key > this.low) this.low = key;
    } else this.close();
  }

  /** The run has told the first `count` keys from the rest. */
  cut(sorted: Float64Array, count: number, { tolerance }: Market): void {
    const last = sorted[count - 1];
    const next = sorted[count];
    if (!(next > last + tolerance)) this.close();
    // Twice, so that no rounding of the sum can matter.
    else if (this.key <= last) this.high = Math.min(this.high, next - 2 * tolerance);
    else this.low = Math.max(this.low, last + 2 * tolerance);
  }

  /** The run may have learnt her bid itself. */
  close(): void {
    this.high = -Infinity;
  }

  get isOpen(): boolean {
    return this.ranking !== undefined && this.low < this.high;
  }

  allowsAnswer(): boolean {
    const key = this.sign * this.answer;
    return key > this.low && key < this.high;
  }
}
