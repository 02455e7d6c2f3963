// The findings of docs/cookbook.md. They are derived by hand, or else by a brute force that is not part of the tool.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CHECKOUT, folderWith, read, write } from "../../support/files.ts";
import { deviations, resultsIn } from "../support.ts";

const RECIPES = join(CHECKOUT, "examples/cookbook");

async function cooked(name, change = (text) => text, status = 0) {
  const folder = folderWith();
  cpSync(RECIPES, folder, { recursive: true });
  write(folder, { [name]: change(read(folder, name)) });
  const ran = await deviations(folder, "run", name);
  expect(ran.status, ran.stdout + ran.stderr).toBe(status);
  return Object.assign(resultsIn(folder).scenarios, { folder });
}

function expectWithin(share, found, truth) {
  expect(Math.abs(found / truth - 1), `${found} against ${truth}`).toBeLessThan(share);
}

it.each(readdirSync(RECIPES).filter((name) => name.endsWith(".yaml")))(
  "%s is short, and has a page",
  (name) => {
    expect(read(RECIPES, name).trimEnd().split("\n").length).toBeLessThanOrEqual(15);
    expect(read(CHECKOUT, "docs/cookbook.md")).toContain(`(../examples/cookbook/${name})`);
  },
);

it("ad slots", async () => {
  const [gsp, vcg] = await cooked("ad-slots.yaml");
  for (const [claim, truth] of Object.entries({ dsic: 1 / 48, bic: 0.0143 })) {
    for (const { mean } of Object.values(gsp.claims[claim].agents)) expectWithin(0.05, mean, truth);
    expect([gsp.claims[claim].verdict, vcg.claims[claim].verdict]).toEqual(["violated", "supported"]);
  }
});

it("a power market", async () => {
  const cooking = await cooked("power-market.yaml");
  const { agents, witness } = cooking[0].claims.dsic;
  expect(Object.keys(agents)).toEqual(["plant", "rival"]);
  expect(agents.plant.max).toBeCloseTo(2 * (90 - 40), 4);
  expect(agents.rival.max).toBeCloseTo(100 - 40, 4);
  expect(witness.truthful.outcome.find(({ agent }) => agent === "town").pays).toBe(3 * 40);
  const { stdout } = await deviations(cooking.folder, "replay", "--full", "--out", "again.yaml");
  expect(stdout.replace(/\s+/g, " ")).toContain(
    "by offering her second unit at just below 90 in place of 30.",
  );
  expect((await deviations(cooking.folder, "run", "again.yaml")).status).toBe(1);
});

it("a treasury auction", async () => {
  const results = await cooked("treasury.yaml");
  expect(results.map(({ claims }) => claims.dsic.verdict)).toEqual(["violated", "violated", "supported"]);
  for (const { mean } of Object.values(results[0].claims.dsic.agents)) expectWithin(0.05, mean, 0.0832);
  // Four uniform values have the means 0.8, 0.6, 0.4 and 0.2. Under vcg, a winner pays her rival's losing bids.
  for (const [at, revenue] of [0.8, 1.4, 0.6].entries())
    expectWithin(0.015, results[at].welfare.surplus, revenue);
});

it("procurement under a budget", async () => {
  const [{ claims }] = await cooked("procurement.yaml");
  expect(Object.values(claims).map(({ verdict }) => verdict)).toEqual(["proved", "proved"]);
  const [vcg] = await cooked("procurement.yaml", (text) => text.replace("./equal-shares.ts", "vcg"), 1);
  expect(vcg.claims["./within-budget.ts"].witness.gain).toBeCloseTo(3 * 50 - 60, 9);
});

it("a clock auction", async () => {
  const results = await cooked("clock.yaml");
  expect(results.map(({ claims }) => [claims.dominant.verdict, claims.osp.verdict])).toEqual([
    ["proved", "proved"],
    ["proved", "violated"],
  ]);
});

it("transaction fees", async () => {
  const [{ claims }] = await cooked("transaction-fees.yaml");
  expect(claims.dsic.verdict).toBe("supported");
  expect(claims["shill-proof"].witness.gain).toBeCloseTo(2 * (10 - 1), 4);
});

it("school choice, which a baseline then holds to", async () => {
  const cooking = await cooked("school-choice.yaml");
  const [{ claims }] = cooking;
  expect(claims.dsic.witness).toMatchObject({ agent: "ben", gain: 8 - 1 });
  expect(claims["./stable.ts"].summary).toContain("ben prefers the seat of cy");
  const check = (...flags) => deviations(cooking.folder, "check", "school-choice.yaml", ...flags);
  expect([(await check("--update")).status, (await check()).status]).toEqual([0, 0]);
  write(cooking.folder, { "stable.ts": "export default () => true;" });
  expect((await check()).status).toBe(1);
});

it("a bid log", async () => {
  const rows = read(RECIPES, "bids.csv").trim().split("\n").slice(1);
  const auctions = Array.from({ length: 12 }, (_, at) =>
    rows.filter((row) => row.startsWith(`${at + 1},`)).map((row) => Number(row.split(",")[1])),
  );
  const mean = (of) => auctions.reduce((sum, bids) => sum + of(bids.toSorted((a, b) => b - a)), 0) / 12;
  for (const { welfare, scenario } of await cooked("bid-log.yaml")) {
    const reserve = scenario.sweep.value;
    expectWithin(
      0.015,
      welfare.surplus,
      mean(([top, next = 0]) => (top < reserve ? 0 : Math.max(reserve, next))),
    );
    expectWithin(
      0.015,
      welfare.optimal,
      mean(([top]) => top),
    );
  }
});
