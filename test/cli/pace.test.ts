import { expect, test } from "vitest";
import { huntPace } from "../../src/cli/pace.ts";

test("a hunt that is heading for many minutes says so, with the markets that would fit in one", () => {
  // 100 markets in 15 seconds is 400 a minute.
  expect(huntPace(100, 4000)).toMatch(/will take 10 minutes or more\. --markets 400 would take a minute/);
  expect(huntPace(100, 1000)).toBeUndefined();
});
