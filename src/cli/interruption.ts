const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const LINGER = 1000;

/** Returns a function that stops listening. A terminal and npm may each pass on one Ctrl-C, so repeats are ignored. */
export function onInterruption(stop: (signal: (typeof SIGNALS)[number]) => void): () => void {
  let stopping = false;
  const listener: typeof stop = (signal) => {
    if (!stopping) stop(signal);
    stopping = true;
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}

/** For a command with nothing left to do, which a connection to a dead server could keep alive. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), LINGER).unref();
}
