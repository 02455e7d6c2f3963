// Further processes of a command, in which runs are repeated so that randomness drawn at start-up shows.
import type { Program } from "./program.ts";
import type { Message, Response } from "./thread-channel.ts";

/** How many run at a time. They are kept, so that a program that is slow to start pays for them once. */
const KEPT = 2;
/** How many times they are asked, as new processes after the first. Twenty miss a fair coin once in a million. */
const TURNS = { scenario: 10, stage: 3 };
/** The milliseconds for replacing them: at first, for each scenario, and as a share of the jobs' time. */
const ALLOWANCE = { initial: 3000, scenario: 300, share: 0.05 };

/** Which task the runs come from. */
export interface Origin {
  scenario: string;
  stage: string;
  milliseconds: number;
  /** Arrays of chances that differ at all differ almost surely, so one turn is enough for them. */
  once: boolean;
}

/** The other processes of one command. Time decides how many start, which changes no result of a sound one. */
export class OtherProcesses {
  private readonly start: () => Program;
  private readonly timeout: number;
  readonly #seen = new Set<string>();
  #programs: Program[] = [];
  #allowance = ALLOWANCE.initial;
  /** What the last turn with new processes took. */
  #startUp = 0;
  #queue: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  constructor(start: () => Program, timeout: number) {
    this.start = start;
    this.timeout = timeout;
  }

  get busy(): boolean {
    return this.#waiting > 0;
  }

  /** For each process that was asked, its responses to the batches, up to its first failure. */
  async repeat(
    batches: readonly Message[],
    { scenario, stage, milliseconds, once }: Origin,
  ): Promise<Response[][]> {
    const newScenario = this.#isNew(scenario);
    const newStage = this.#isNew(`${scenario} ${stage}`);
    this.#allowance += ALLOWANCE.share * milliseconds + (newScenario ? ALLOWANCE.scenario : 0);
    // Many workers would otherwise queue for these few processes.
    if (!newStage && this.busy) return [];
    if (once && !newScenario) return [];
    const turns = once ? 1 : newScenario ? TURNS.scenario : newStage ? TURNS.stage : 1;
    this.#waiting++;
    const responses = this.#queue.then(() => this.#takeTurns(batches, turns)).finally(() => this.#waiting--);
    this.#queue = responses.catch(() => {});
    return responses;
  }

  stop(): void {
    for (const program of this.#programs.splice(0)) program.stop();
  }

  #isNew(key: string): boolean {
    return this.#seen.size < this.#seen.add(key).size;
  }

  async #takeTurns(batches: readonly Message[], turns: number): Promise<Response[][]> {
    const all: Response[][] = [];
    for (let turn = 0; turn < turns && (turn === 0 || this.#allowance >= this.#startUp); turn++) {
      if (turn > 0 || this.#programs.some(({ broken }) => broken)) this.stop();
      const starting = this.#programs.length === 0;
      const began = performance.now();
      while (this.#programs.length < KEPT) this.#programs.push(this.start());
      // A task like earlier ones goes to each in turn.
      const asked = turns > 1 || starting ? this.#programs : this.#programs.reverse().slice(0, 1);
      all.push(...(await Promise.all(asked.map((program) => this.#ask(program, batches)))));
      if (starting) {
        this.#startUp = performance.now() - began;
        this.#allowance -= this.#startUp;
      }
      if (asked.some(({ broken }) => broken)) break;
    }
    return all;
  }

  async #ask(program: Program, batches: readonly Message[]): Promise<Response[]> {
    const responses: Response[] = [];
    for (const batch of batches) {
      const response = await program.ask(batch, this.timeout);
      responses.push(response);
      if ("cause" in response) break;
    }
    return responses;
  }
}
