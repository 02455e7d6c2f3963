import { SingleBar } from "cli-progress";
import type { Progress } from "../runner/run.ts";
import { printable } from "./text.ts";

const QUIET_MILLISECONDS = 1000;

/** A bar on a terminal's standard error. It appears only once a run has gone on for a while. */
export function progressBar() {
  const format =
    "{bar} {percentage}% of the work planned so far | {scenariosDone}/{scenarios} scenarios | {duration}s";
  const bar = new SingleBar({ format, stream: process.stderr, clearOnComplete: true, barsize: 24 });
  const start = Date.now();
  let stopped = false;
  return {
    update(progress: Progress) {
      if (stopped || Date.now() - start < QUIET_MILLISECONDS) return;
      if (!bar.isActive) bar.start(progress.tasks, progress.tasksDone, progress);
      bar.setTotal(progress.tasks);
      bar.update(progress.tasksDone, progress);
    },
    /** Prints a line in the bar's place. The bar comes back at the next update. */
    say(message: string) {
      bar.stop();
      console.error(printable(message));
    },
    stop() {
      stopped = true;
      bar.stop();
    },
  };
}
