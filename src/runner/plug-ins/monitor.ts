// Where a thread is in a user's code, kept in memory that the main thread can read after it hangs or dies.
import { writeSync } from "node:fs";
import { currentRunCounter, RUNS, STOP_AT, STOPPED } from "../../play/run-counter.ts";

/** Changes with each call from the engine into a user's code, and is 0 between calls. */
const CALL = 0;
/** The run count at which the innermost call began; or else minus the length of the note that describes it. */
const PLACE = 1;
/** 1 while the engine has nothing long to do. Only a user's code can then hold the thread up. */
const IDLE = 2;
const SLOTS = 3;
const HEADER_BYTES = 8 * SLOTS;
const NOTE_BYTES = 4096;

/** A run count to stop at when the job is run again, or a note, or nothing when no user's code is running. */
export type Place = number | string | undefined;

export class Monitor {
  readonly memory: SharedArrayBuffer;
  readonly #slots: Float64Array;
  readonly #note: Buffer;
  readonly #trace: number | undefined;
  #calls = 0;

  /** Each new place is also written to the descriptor `trace`, which outlasts the process. */
  constructor(memory = new SharedArrayBuffer(HEADER_BYTES + NOTE_BYTES), trace?: number) {
    this.#trace = trace;
    this.memory = memory;
    this.#slots = new Float64Array(memory, 0, SLOTS);
    this.#note = Buffer.from(memory, HEADER_BYTES);
  }

  get call(): number {
    return this.#slots[CALL];
  }

  get engineIsIdle(): boolean {
    return this.#slots[IDLE] === 1;
  }

  set engineIsIdle(idle: boolean) {
    this.#slots[IDLE] = Number(idle);
  }

  get place(): Place {
    const place = this.#slots[PLACE];
    return place < 0 ? this.#note.toString("utf8", 0, -place) : place || undefined;
  }

  /** Each `enter` returns what `leave` needs. A mechanism's run has been counted by its game already. */
  enterRun(): number {
    return this.#enter(currentRunCounter()[RUNS]);
  }

  enterAnswer(): number {
    const counter = currentRunCounter();
    if (++counter[RUNS] === counter[STOP_AT]) throw new Error(STOPPED);
    return this.#enter(counter[RUNS]);
  }

  /** For work that is kept between tasks, and so cannot be found again by counting. */
  enterPreparation(note: string): number {
    return this.#enter(-this.#note.write(note));
  }

  leave(outer: number): void {
    this.#slots[PLACE] = outer;
    if (outer === 0) this.#slots[CALL] = 0;
    if (this.#trace !== undefined) this.#write(this.#trace);
  }

  #enter(place: number): number {
    const outer = this.#slots[PLACE];
    if (outer === 0) this.#slots[CALL] = ++this.#calls;
    this.#slots[PLACE] = place;
    if (this.#trace !== undefined) this.#write(this.#trace);
    return outer;
  }

  #write(trace: number): void {
    writeSync(trace, `${JSON.stringify(this.place ?? 0)}\n`);
  }
}

/** From the end of a monitor's trace. */
export function lastPlaceIn(trace: string): Place {
  const line = trace.split("\n").at(-2);
  return (line && JSON.parse(line)) || undefined;
}

let current = new Monitor();

export function useMonitor(monitor: Monitor): void {
  current = monitor;
}

export function currentMonitor(): Monitor {
  return current;
}
