import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import type { Progress } from "../runner/run.ts";
import { printable } from "./text.ts";

const QUIET_MILLISECONDS = 1000;
/** Tasks taken to be still unplanned, at the least. */
const UNPLANNED = 20;

/**
 * Estimates the share of a run that is done, and never lowers it. Tasks are planned as the run goes, so done over
 * planned would fall. Instead each finished task takes its share of what is left until the next scenario ends.
 */
export function shareDone(): (progress: Progress) => number {
  let [ended, counted, countedAtEnd, part] = [0, 0, 0, 0];
  return ({ scenarios, scenariosDone, tasks, tasksDone }) => {
    if (scenariosDone > ended) [ended, countedAtEnd, part] = [scenariosDone, tasksDone, 0];
    else {
      const left = Math.max(tasks, tasksDone) - counted + UNPLANNED + (counted - countedAtEnd);
      part += ((1 - part) * (tasksDone - counted)) / left;
    }
    counted = tasksDone;
    return Math.min(1, (ended + part) / scenarios);
  };
}

/** Loaded only now, since a short run never needs it. */
function newBar(): CliProgress.SingleBar {
  const { SingleBar }: typeof CliProgress = createRequire(import.meta.url)("cli-progress");
  const format = "{bar} {scenariosDone}/{scenarios} scenarios | {tasksDone} tasks done | {seconds}s";
  return new SingleBar({ format, stream: process.stderr, clearOnComplete: true, barsize: 24 });
}

/** A bar on a terminal's standard error. It appears only once a run has gone on for a while. */
export function progressBar() {
  let bar: CliProgress.SingleBar | undefined;
  const start = Date.now();
  const shareOf = shareDone();
  let stopped = false;
  return {
    update(progress: Progress) {
      const [share, elapsed] = [shareOf(progress), Date.now() - start];
      if (stopped || !process.stderr.isTTY || elapsed < QUIET_MILLISECONDS) return;
      // The bar's own clock starts again after each message.
      const figures = { ...progress, seconds: Math.round(elapsed / 1000) };
      bar ??= newBar();
      if (bar.isActive) bar.update(share, figures);
      else bar.start(1, share, figures);
    },
    /** Prints a line in the bar's place. The bar comes back at the next update. */
    say(message: string) {
      bar?.stop();
      console.error(printable(message));
    },
    stop() {
      stopped = true;
      bar?.stop();
    },
  };
}
