import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith } from "../../support/files.ts";
import { deviations, ended, resultsIn } from "../processes.ts";

const cli = (...args) => ended(deviations(args));

const SELLERS = "sellers: [{id: s, prior: {value: 30}}]\n";
const BILATERAL = `buyers: [{id: b, prior: {value: 50}}]\n${SELLERS}`;

async function runText(text, ...flags) {
  const folder = folderWith({ "case.yaml": text });
  const out = join(folder, "out");
  return {
    ...(await cli("run", join(folder, "case.yaml"), "--out", out, "--workers", "1", ...flags)),
    folder,
    out,
  };
}

describe("run", () => {
  it("writes the same bytes on 1, 2 and 3 workers, and others for another seed", async () => {
    const paths = ["continuous-withholding", "continuous-m1-supply", "exchange-m-bd"].map(
      (name) => `scenarios/${name}.yaml`,
    );
    const bytes = [];
    for (const [workers, seed] of ["1a", "2a", "3a", "2b"]) {
      const out = folderWith();
      const { status, output } = await cli(
        "run",
        ...paths,
        "--markets",
        "300",
        "--workers",
        workers,
        "--seed",
        seed,
        "--out",
        out,
      );
      expect(status, output).toBe(0);
      expect(output).toContain(join(out, "index.html"));
      bytes.push(resultsIn(out));
    }
    expect(new Set(bytes.slice(0, 3)).size).toBe(1);
    expect(JSON.parse(bytes[3]).scenarios[0].welfare).not.toEqual(JSON.parse(bytes[0]).scenarios[0].welfare);
    expect(bytes[0]).not.toContain(process.cwd());
  });

  it("exits with 1 when an expectation is not met, and says why", async () => {
    const { status, output } = await runText(`mechanism: k-double\n${BILATERAL}expect: {dsic: holds}\n`);
    expect(status).toBe(1);
    expect(output).toContain("dsic violated, but expected to hold");
  });

  it.each([
    ["a misspelt mechanism", `${BILATERAL}mechanism: mcaffee\n`, /case\.yaml:3: .*Did you mean "mcafee"/],
    [
      "a bad option",
      `${BILATERAL}mechanism:\n  name: k-double\n  k: 2\n`,
      /case\.yaml:5: The option k of k-double/,
    ],
    [
      "a misspelt option",
      `mechanism: vcg\n${BILATERAL}strategies:\n  - {name: scale, factor: [1]}\n`,
      /case\.yaml:5: .*Did you mean "factors"/,
    ],
    ["a market that it cannot run", `mechanism: first-price\n${BILATERAL}`, /case\.yaml:1: first-price/],
    ["no buyers", `mechanism: vcg\n${SELLERS}`, /case\.yaml.*buyers/],
    [
      "probabilities that do not sum to 1",
      `mechanism: vcg\n${SELLERS}buyers: [{id: b, prior: {value: {discrete: {values: [1, 2, 3], p: [0.33, 0.33, 0.33]}}}}]\n`,
      /case\.yaml:3: .*0\.99/,
    ],
    [
      "a ratio that is not declared",
      `mechanism: mcafee\n${BILATERAL}expect: {approximation: holds}\n`,
      /case\.yaml:4: .*no ratio/,
    ],
  ])("exits with 2 and one message for %s", async (_, text, message) => {
    const { status, output, out } = await runText(text);
    expect([status, output.trim().split("\n").length]).toEqual([2, 1]);
    expect(output).toMatch(message);
    expect(existsSync(out)).toBe(false);
  });

  it.each([["--markets", "0"], ["--workers", "two"], ["--method", "guess"], ["--nonsense"]])(
    "exits with 2 for %s %s",
    async (...flags) => {
      const { status, output } = await cli("run", ...flags);
      expect(status).toBe(2);
      expect(output).toContain(flags[0]);
    },
  );

  it("lets a plug-in reorder a round's list in place", async () => {
    const folder = folderWith({
      "last.mjs":
        "export default { run: (_, { market, buyers, give }) => give(market.items, buyers.reverse()[0]) };",
      "last.yaml":
        "mechanism: ./last.mjs\nitems: [lot]\nbuyers: [{id: a, prior: {value: 9}}, {id: b, prior: {value: 8}}]\n",
    });
    expect((await cli("run", join(folder, "last.yaml"), "--out", folder)).status).toBe(0);
    expect(JSON.parse(resultsIn(folder)).scenarios[0].welfare.mechanism).toBe(8);
  });

  it("treats awkward names as names", async () => {
    const { status, output, out } = await runText(
      `name: "bell\\a"\nmechanism: {name: m1-supply, prices: {__proto__: 2}}\n` +
        "buyers: [{id: constructor, prior: {additive: {__proto__: 9}}}]\nsellers: [{id: __proto__, prior: {value: 1}}]\n",
    );
    expect(status, output).toBe(0);
    expect(output).not.toContain("\u0007");
    const [{ prices, claims }] = JSON.parse(resultsIn(out)).scenarios;
    expect(Object.entries(prices)).toEqual([["__proto__", 2]]);
    expect(Object.keys(claims.dsic.agents)).toEqual(["constructor", "__proto__"]);
  });
});

it("replays a witness, and writes it as a scenario that fails the same way", async () => {
  const out = folderWith();
  await cli(
    "run",
    "scenarios/continuous-withholding.yaml",
    "scenarios/withholding-printed-prices.yaml",
    "--markets",
    "300",
    "--out",
    out,
  );
  const results = join(out, "results.json");

  const paper = await cli("replay", results, "--scenario", "withholding-printed-prices", "--full");
  expect(paper.output).toMatch(/> \d\. seller offered to sell .*agrees to sell \{b\}/);
  expect(paper.output).toContain("Gain: 12.75 - 10.5 = 2.25");

  const file = join(out, "small.yaml");
  expect((await cli("replay", results, "--claim", "bic", "--out", file)).status).toBe(0);
  expect((await cli("run", file, "--out", join(out, "again"))).status).toBe(1);
  expect(JSON.parse(resultsIn(join(out, "again"))).scenarios).toMatchObject([
    { method: "exact", claims: { bic: { verdict: "violated", witness: { agent: "seller" } } } },
  ]);

  const before = readFileSync(file, "utf8");
  expect(await cli("replay", results, "--out", file)).toMatchObject({
    status: 2,
    output: expect.stringContaining("already exists"),
  });
  expect(readFileSync(file, "utf8")).toBe(before);
});

it("hunts down a market that breaks a claim, and writes it as a scenario", async () => {
  const out = folderWith();
  const file = join(out, "found.yaml");
  expect((await cli("hunt", "m1-supply", "--markets", "400", "--out", file)).status).toBe(1);
  const { status, output } = await cli("run", file, "--out", out);
  expect(status).toBe(1);
  expect(output).toContain("withholding");

  const none = await cli(
    "hunt",
    "m1-supply",
    "--unit-supply",
    "--markets",
    "50",
    "--out",
    join(out, "none.yaml"),
  );
  expect(none).toMatchObject({ status: 0, output: expect.stringContaining("No violation of dsic") });
  expect(existsSync(join(out, "none.yaml"))).toBe(false);
});
