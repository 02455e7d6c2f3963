import { SingleBar } from "cli-progress";
import type { Progress } from "../runner/run.ts";

const QUIET_MILLISECONDS = 1000;

/** A bar on a terminal's standard error. It appears only once a run has gone on for a while. */
export function progressBar() {
  const format =
    "{bar} {percentage}% of the work planned so far | {scenariosDone}/{scenarios} scenarios | {duration}s";
  const bar = new SingleBar({ format, stream: process.stderr, clearOnComplete: true, barsize: 24 });
  const start = Date.now();
  return {
    update(progress: Progress) {
      if (Date.now() - start < QUIET_MILLISECONDS) return;
      if (!bar.isActive) bar.start(progress.tasks, progress.tasksDone, progress);
      bar.setTotal(progress.tasks);
      bar.update(progress.tasksDone, progress);
    },
    stop: () => bar.stop(),
  };
}
