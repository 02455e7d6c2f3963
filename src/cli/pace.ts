// Says early when a program is so slow that a run is heading for many minutes.
import { availableParallelism } from "node:os";
import { SECOND } from "../common/effort.ts";
import { countOf, formatNumber } from "../common/wording.ts";
import type { BatchListener } from "../runner/command/programs.ts";
import type { AnalysisFlags } from "./flags.ts";

/** Seconds of a program's time before its pace is judged, and the length of a run that is worth a word. */
const SECONDS = { sample: 3, long: 180, advised: 60 };
/** What a scenario usually takes: this effort, and no fewer runs than this. */
const USUAL = { effort: 20 * SECOND, runs: 30_000, markets: 20_000 };
const FEWEST_ADVISED = 300;

function minutes(seconds: number): string {
  return countOf(Number(Math.max(1, Math.round(seconds / 60)).toPrecision(2)), "minute");
}

/** A hunt's pace is judged after this many seconds. */
export const HUNT_SAMPLE = 15;

/** What to say of a hunt that has by then `begun` so many of its markets, if it is heading for many minutes. */
export function huntPace(begun: number, markets: number): string | undefined {
  const rate = Math.max(1, begun) / HUNT_SAMPLE;
  if (markets / rate < SECONDS.long) return undefined;
  const advised = Number((rate * SECONDS.advised).toPrecision(1));
  return `Unless it finds a violation, this hunt will take ${minutes(markets / rate)} or more. --markets ${advised} would take a minute or more.`;
}

export function paceWatcher(flags: AnalysisFlags, say: (message: string) => void): BatchListener {
  const { workers = availableParallelism() } = flags;
  const totals = new Map<string, { runs: number; effort: number; seconds: number; said?: boolean }>();
  return ({ key, scenario }, load, seconds) => {
    const total = totals.get(key) ?? { runs: 0, effort: 0, seconds: 0 };
    totals.set(key, total);
    total.runs += load.runs;
    total.effort += load.effort;
    total.seconds += seconds;
    if (total.said || total.seconds < SECONDS.sample) return;
    const rate = total.runs / total.seconds;
    const share = (flags.markets ?? scenario.markets ?? USUAL.markets) / USUAL.markets;
    const usual = Math.max(USUAL.runs, (Math.max(0.1, share) * USUAL.effort * total.runs) / total.effort);
    const expected = flags.runs ? Math.min(usual, flags.runs) / rate : usual / rate / workers;
    const advised = Math.max(FEWEST_ADVISED, Number((rate * SECONDS.advised).toPrecision(1)));
    if (expected < SECONDS.long || (flags.runs ?? Infinity) <= advised) return;
    total.said = true;
    say(
      `${scenario.name}: its program does about ${formatNumber(rate, 2)} runs a second, so this may take ${minutes(expected)} or more. ` +
        `--runs ${advised} would take about ${minutes(advised / rate)}.`,
    );
  };
}
