import { RUNS } from "../../play/run-counter.ts";
import type { Monitor } from "./monitor.ts";

const TICK = 0.1;
/** The engine may work for long without a run, as when it sets prices. */
const LEAST_SECONDS_FOR_ENGINE = 600;

/** The seconds allowed for loading a user's code or preparing it. Compiling and starting take a few. */
export function preparationTime(timeout: number): number {
  return 5 + 3 * timeout;
}

export function hungFor(timeout: number): string {
  return `it hung, or ran for longer than --timeout allows (${timeout} s)`;
}

/**
 * Calls `onTimeout` once `progress` has stood still for the seconds allowed, unless the function returned is called
 * first. Ticks are counted, not time, so that a machine that was asleep is not taken for a hang.
 */
export function watchdog(allowance: () => number, onTimeout: () => void, progress = () => 0): () => void {
  let seen = progress();
  let idle = 0;
  const timer = setInterval(() => {
    // In this order, or a long stage that has just ended could be held to the next one's allowance.
    const allowed = allowance();
    const now = progress();
    idle = now === seen ? idle + TICK : 0;
    seen = now;
    if (idle <= allowed) return;
    clearInterval(timer);
    onTimeout();
  }, TICK * 1000);
  return () => clearInterval(timer);
}

/** A `watchdog` on a job that names a plug-in. `onHang` is given the cause. */
export function watchForHang(
  monitor: Monitor,
  counter: Float64Array,
  timeout: number,
  onHang: (cause: string) => void,
): () => void {
  const loading = preparationTime(timeout);
  const allowance = () => {
    if (monitor.call !== 0) return typeof monitor.place === "string" ? loading : timeout;
    return monitor.engineIsIdle ? loading : Math.max(LEAST_SECONDS_FOR_ENGINE, loading);
  };
  const cause = () => {
    if (monitor.call !== 0) return hungFor(timeout);
    return monitor.engineIsIdle
      ? "it hung in a timer or promise that it left behind, in a getter, or in the schema of its options"
      : `nothing was run for ${Math.round(allowance())} s`;
  };
  const progress = () => monitor.call || (monitor.engineIsIdle ? -Infinity : -counter[RUNS]);
  return watchdog(allowance, () => onHang(cause()), progress);
}
