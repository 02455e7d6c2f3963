// A quick cut of `npm run calibrate`.
import { expect, it } from "vitest";
import {
  BROKEN,
  CLOSED_FORMS,
  comparisons,
  SEVERAL_NUMBERS,
  TRUTHFUL,
  UNSEEN_FAULTS,
} from "../../calibration/experiments.ts";
import { run } from "../../support/analyse.ts";

it.each(BROKEN)("catches that $name", async ({ name, document }) => {
  // Three faults show in 1 market of 400 or fewer (both bids are under the reserve of 0.05 that seldom), and
  // need the default number of markets. The rest must show in few.
  const options = /market in 1,000|window|reserve/.test(name) ? {} : { markets: 400 };
  expect((await run(document, options)).claims[document.check[0]].verdict).toBe("violated");
});

// The quickest of each kind.
const CUT =
  /balks|half of it|package rebate|flexibility|record sale|one bidder in sixty|last of 75|prize draw|hamper|struck out|reminder|runs up the clock|surge price|ration|fives|small bids|commission, beside|billed at their average|two budgets|budget check|size of the second|side slot|averages zero/;
it.each(UNSEEN_FAULTS.filter(({ name }) => CUT.test(name)))("catches that $name", async ({ document }) => {
  expect((await run(document)).claims[document.check[0]].verdict).toBe("violated");
});

it.each(TRUTHFUL)("raises no false alarm on $name", async ({ document }) => {
  for (const seed of ["1", "2"]) {
    const { claims } = await run(document, { seed, markets: 50 });
    expect(document.check.filter((claim) => claims[claim].verdict === "violated")).toEqual([]);
  }
});

it.each([CLOSED_FORMS[0], CLOSED_FORMS[4], SEVERAL_NUMBERS[4]])(
  "is within 5% of the closed forms for $name",
  async (form) => {
    for (const { truth, mean, interval } of comparisons(
      form,
      await run({ ...form.document, check: ["dsic", "bic"] }),
    )) {
      expect(Math.abs(mean / truth - 1)).toBeLessThan(0.05);
      expect(interval[0] <= truth && truth <= interval[1]).toBe(true);
      expect(Math.max(mean - interval[0], interval[1] - mean)).toBeLessThan(0.1 * mean);
    }
  },
);
