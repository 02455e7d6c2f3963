import { setImmediate as tick } from "node:timers/promises";
import { expect, test } from "vitest";
import { Turns } from "../../../src/runner/cluster/turns.ts";

test("work that goes alone overlaps no other, and its failure holds up none", async () => {
  const [turns, log] = [new Turns(), []];
  const work = (name) => async () => {
    log.push(`+${name}`);
    await tick();
    log.push(`-${name}`);
    if (name === "c") throw new Error(name);
  };
  const kinds = { a: "together", b: "together", c: "alone", d: "alone", e: "together", f: "together" };
  const outcomes = await Promise.allSettled(
    Object.entries(kinds).map(([name, kind]) => turns[kind](work(name))),
  );
  expect(log.join(" ")).toBe("+a +b -a -b +c -c +d -d +e +f -e -f");
  expect(outcomes.filter(({ status }) => status === "rejected")).toEqual([outcomes[2]]);
});
