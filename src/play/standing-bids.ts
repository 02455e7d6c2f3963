/** How many of the latest withdrawals are remembered. A power of two. */
export const REMEMBERED = 8;

/** The truthful bids that may be repeated without asking. From one run to the next, nearly all are such. */
export class StandingBids {
  /** By agent, or -1 where she must be asked. */
  readonly amounts: Float64Array;
  withdrawals = 0;
  /** Who has given her answer before the current run and has yet to be asked in it, or -1; and that answer. */
  early = -1;
  earlyAnswer = Number.NaN;
  private run = 0;
  /** By agent: the latest run that has seen her bid other than through the ranks of her side. */
  private readonly shownIn: Float64Array;
  private readonly shownAgainIn: Float64Array;
  private allShownIn = -1;
  private readonly latest = new Int32Array(REMEMBERED);

  constructor(agents: number) {
    this.amounts = new Float64Array(agents).fill(-1);
    this.shownIn = new Float64Array(agents);
    this.shownAgainIn = new Float64Array(agents);
  }

  beginRun(): void {
    this.run++;
  }

  show(agent: number): void {
    if (this.shownIn[agent] === this.run) this.shownAgainIn[agent] = this.run;
    this.shownIn[agent] = this.run;
  }

  showAll(): void {
    this.allShownIn = this.run;
  }

  /** In the current run. 2 stands for any more. */
  timesShown(agent: number): number {
    if (this.allShownIn === this.run) return 2;
    if (this.shownIn[agent] !== this.run) return 0;
    return this.shownAgainIn[agent] === this.run ? 2 : 1;
  }

  withdraw(agent: number): void {
    if (this.amounts[agent] < 0) return;
    this.amounts[agent] = -1;
    this.latest[this.withdrawals++ & (REMEMBERED - 1)] = agent;
  }

  /** Whose bid that withdrawal was, counting from 0. */
  withdrawn(withdrawal: number): number {
    return this.latest[withdrawal & (REMEMBERED - 1)];
  }
}
