import fc from "fast-check";
import { expect, test } from "vitest";
import { shareDone } from "../../src/cli/progress.ts";

test("the bar holds its place when more work is planned", () => {
  const shareOf = shareDone();
  const at = (tasks, tasksDone, scenariosDone = 0) =>
    shareOf({ scenarios: 2, scenariosDone, tasks, tasksDone });
  // 20 of the 20 planned and the 20 allowed for, in the first of two scenarios.
  expect([at(20, 20), at(1000, 20), at(1000, 20, 1), at(1000, 1000, 2)]).toEqual([0.25, 0.25, 0.5, 1]);
});

test("the bar never moves back, and is full only at the end", () => {
  const events = fc.array(fc.constantFrom("tasks", "tasksDone", "scenariosDone"), { size: "large" });
  fc.assert(
    fc.property(events, (keys) => {
      const scenarios = keys.filter((key) => key === "scenariosDone").length + 1;
      const progress = { scenarios, scenariosDone: 0, tasks: 0, tasksDone: 0 };
      const shareOf = shareDone();
      const shares = keys.map((key) => {
        progress[key] += key === "tasks" ? 50 : 1;
        return shareOf(progress);
      });
      return shares.every((share, at) => share >= (shares[at - 1] ?? 0) && share < 1);
    }),
  );
});
