// Why a process died: from its signal, and from what Node or V8 wrote to stderr on the way.

/** How each kind of report begins. Its first write has all of this. */
const REPORT =
  /\n*(#\n# Fatal |<--- Last few GCs --->|FATAL ERROR: |----- Native stack trace| {2}# {2}\S.* at .*:\d+\n)/;
const CRASH_SIGNALS = ["SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGTRAP", "SIGABRT"];

export const OUT_OF_MEMORY = "it ran out of memory";

/** Where a report of a fatal error, with its native stack, begins in a piece of stderr; or -1. */
export function reportStart(text: Buffer): number {
  return text.toString("latin1").search(REPORT);
}

export function causeOfDeath(status: number | null, signal: string | null, report: string): string {
  if (/invalid (size|array length|table size)/i.test(report))
    return "it grew an array or a table beyond the largest that JavaScript allows";
  if (/out of memory|\bOOM\b/i.test(report)) return OUT_OF_MEMORY;
  if (signal === null) return `its process exited with status ${status}`;
  if (signal === "SIGKILL") return "its process was killed (SIGKILL), as happens when memory runs out";
  return `its process ${CRASH_SIGNALS.includes(signal) ? "crashed" : "was killed"} (${signal})`;
}
