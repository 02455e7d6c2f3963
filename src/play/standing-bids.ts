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
  /** Likewise, that has asked her for it outside a ranking; and that has done so twice. */
  private readonly askedIn: Float64Array;
  private readonly askedAgainIn: Float64Array;
  private allShownIn = -1;
  private readonly latest = new Int32Array(REMEMBERED);

  constructor(agents: number) {
    this.amounts = new Float64Array(agents).fill(-1);
    this.shownIn = new Float64Array(agents);
    this.askedIn = new Float64Array(agents);
    this.askedAgainIn = new Float64Array(agents);
  }

  beginRun(): void {
    this.run++;
  }

  show(agent: number): void {
    this.shownIn[agent] = this.run;
  }

  ask(agent: number): void {
    if (this.askedIn[agent] === this.run) this.askedAgainIn[agent] = this.run;
    this.askedIn[agent] = this.shownIn[agent] = this.run;
  }

  /** For a ranking that is not followed, and so may have asked anyone, any number of times. */
  showAll(): void {
    this.allShownIn = this.run;
  }

  wasShown(agent: number): boolean {
    return this.shownIn[agent] === this.run || this.allShownIn === this.run;
  }

  /** In the current run, outside the rankings that are followed. 2 stands for any more. */
  timesAsked(agent: number): number {
    if (this.allShownIn === this.run || this.askedAgainIn[agent] === this.run) return 2;
    return this.askedIn[agent] === this.run ? 1 : 0;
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
