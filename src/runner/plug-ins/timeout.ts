const TICK = 0.1;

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
    const now = progress();
    idle = now === seen ? idle + TICK : 0;
    seen = now;
    if (idle <= allowance()) return;
    clearInterval(timer);
    onTimeout();
  }, TICK * 1000);
  return () => clearInterval(timer);
}
