// The main thread's view of what a worker sends to its program directly.
import { watchdog } from "../plug-ins/timeout.ts";
import { type Load, METER } from "./thread-channel.ts";

interface Listener {
  onHang(): void;
  onLoad(load: Load, seconds: number): void;
}

export class Meter {
  private readonly readings: Float64Array;
  private readonly listener: Listener;
  #reported: Float64Array;
  #stopWatching = () => {};

  constructor(readings: Float64Array, timeout: number, listener: Listener) {
    this.readings = readings;
    this.listener = listener;
    this.#reported = readings.slice();
    this.#watch(timeout);
  }

  /** Whether the worker is waiting for a reply. */
  get waiting(): boolean {
    return this.readings[METER.turns] % 2 === 1;
  }

  stop(): void {
    this.#stopWatching();
    this.#report();
  }

  /** After a hang the job starts another process, to find the run that sets it off. */
  #watch(timeout: number): void {
    const onHang = () => {
      this.listener.onHang();
      this.#watch(timeout);
    };
    const progress = () => {
      this.#report();
      // NaN differs from itself, and so counts as progress.
      return this.waiting ? this.readings[METER.turns] : Number.NaN;
    };
    this.#stopWatching = watchdog(() => timeout, onHang, progress);
  }

  #report(): void {
    const [before, now] = [this.#reported, this.readings.slice()];
    const since = (total: keyof typeof METER) => now[METER[total]] - before[METER[total]];
    this.#reported = now;
    if (since("runs") > 0)
      this.listener.onLoad({ runs: since("runs"), effort: since("effort") }, since("seconds"));
  }
}
