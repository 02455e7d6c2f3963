/** Lets a fixed number of pieces of work go on at once. The rest wait their turn, first come first served. */
export class Slots {
  #free: number;
  readonly #waiting: (() => void)[] = [];

  constructor(count: number) {
    this.#free = count;
  }

  async use<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((turn) => this.#waiting.push(turn));
    try {
      return await work();
    } finally {
      this.add();
    }
  }

  get full(): boolean {
    return this.#free === 0;
  }

  /** Lets one more go on. */
  add(): void {
    const next = this.#waiting.shift();
    if (next) next();
    else this.#free++;
  }
}
