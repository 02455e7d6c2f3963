/**
 * How far one agent's bid could move without changing anything that a run has read from her side's ranking. Within
 * that, the mechanism cannot tell, so it would do the same again.
 */
export class Leeway {
  /** Bids strictly between these are allowed. */
  low = Infinity;
  high = -Infinity;

  allows(bid: number): boolean {
    return bid > this.low && bid < this.high;
  }

  close(): void {
    this.high = -Infinity;
  }

  get isOpen(): boolean {
    return this.low < this.high;
  }
}

const NONE = 2 ** 29;

/** The ranks that a run has read from one ranking, and where it has cut it. All between two such counts as read. */
export class Reading {
  private firstRank = NONE;
  private lastRank = 0;
  private firstCut = NONE;
  private lastCut = 0;
  private closed = false;

  begin(): void {
    this.firstRank = this.firstCut = NONE;
    this.lastRank = this.lastCut = 0;
    this.closed = false;
  }

  read(first: number, last: number): void {
    this.firstRank = Math.min(this.firstRank, first);
    this.lastRank = Math.max(this.lastRank, last);
  }

  /** The run has told the first `count` from the rest. */
  cut(count: number): void {
    this.firstCut = Math.min(this.firstCut, count);
    this.lastCut = Math.max(this.lastCut, count);
  }

  /** The run may have learnt more than that. */
  close(): void {
    this.closed = true;
  }

  /** For whoever has this key. A key is a bid times `sign`, so that the keenest is lowest. */
  findLeeway(sorted: Float64Array, key: number, sign: number, tolerance: number, into: Leeway): void {
    let low = -Infinity;
    let high = this.closed ? -Infinity : Infinity;
    if (this.lastRank > 0) {
      if (key > sorted[this.lastRank - 1]) low = sorted[this.lastRank - 1];
      else high = key < sorted[this.firstRank - 1] ? Math.min(high, sorted[this.firstRank - 1]) : -Infinity;
    }
    // Twice the tolerance, so that no rounding of the sum can matter.
    if (this.lastCut > 0) {
      if (key >= sorted[this.lastCut]) low = Math.max(low, sorted[this.lastCut - 1] + 2 * tolerance);
      else
        high =
          key < sorted[this.firstCut] ? Math.min(high, sorted[this.firstCut] - 2 * tolerance) : -Infinity;
    }
    into.low = sign > 0 ? low : -high;
    into.high = sign > 0 ? high : -low;
  }
}
