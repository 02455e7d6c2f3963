import { statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { analyse, type Results } from "../../src/index.ts";
import { frontCoded, frontDecoded } from "../../src/numerics/front-coding.ts";
import { readResults } from "../../src/report/read.ts";
import { writeReport } from "../../src/report/write.ts";
import { differences, inputsOf } from "../../src/runner/checkpoint/inputs.ts";
import { isScenario } from "../../src/runner/cluster/protocol.ts";
import { DEFAULT_OPTIONS } from "../../src/runner/job.ts";
import { assign } from "../../src/runner/run.ts";
import { parseScenario } from "../../src/scenario/load.ts";
import { analyseScenario, auction } from "../support/analyse.ts";
import { folderWith, read } from "../support/files.ts";

test("front coding is as the docs describe it", () => {
  expect(frontCoded([1.25, 1.27, 3, 3, 30])).toBe("A1.25D7A3BB0");
  expect(frontDecoded("A1.25D7A3BB0")).toEqual([1.25, 1.27, 3, 3, 30]);
});

test("front coding keeps every digit", () => {
  const lists = fc.array(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }));
  fc.assert(fc.property(lists, (list) => void expect(frontDecoded(frontCoded(list))).toEqual(list)));
});

describe("long data", () => {
  // Sevenths need all their digits. The first hundred come twice.
  const values = Array.from({ length: 20_000 }, (_, at) => (at + 1) / 7);
  const rows = [...values.toReversed(), ...values.slice(0, 100)];
  const csv = `sale,bid\n${rows.map((bid, at) => `${Math.floor(at / 3)},${bid}\n`).join("")}`;
  const law = { kind: "discrete", values, chances: values.map((_, at) => (at < 100 ? 2 : 1) / 20_100) };
  const folder = folderWith({ "b.csv": csv, "c.csv": csv.replace("\n0,", "\n0,1") });
  const column = (file = "b.csv") => ({ empirical: { file, column: "bid" } });
  const quick = { check: ["wbb"], markets: 200 };
  const options = { ...DEFAULT_OPTIONS, workers: 1, folder };
  const saved = (results) => {
    const out = folderWith();
    writeReport(results, out);
    return join(out, "results.json");
  };
  const scenarioOf = (document) => parseScenario(document, folder)[0].scenario;
  const swept = auction("second-price", "$n", column(), {
    ...quick,
    sweep: { parameter: "n", values: [2, 3] },
  });
  let results: Results;
  let file: string;

  beforeAll(async () => {
    results = await analyse(swept, options);
    file = saved(results);
  });

  test("give on a worker what they give unpacked", async () => {
    expect(results.scenarios[0]).toEqual(await analyseScenario(scenarioOf(swept)));
  });

  test("are written once for all agents and scenarios, in less room than the column", () => {
    const stored = JSON.parse(read(file));
    expect(stored).toMatchObject({ formatVersion: 2, packed: [{ kind: "discrete" }] });
    expect(stored.scenarios[1].scenario.market.agents[2].prior[0].numbers).toEqual([
      { kind: "packed", index: 0 },
    ]);
    expect(statSync(file).size).toBeLessThan(rows.join("\n").length);
  });

  test("read back whole", () => {
    const back = readResults(file);
    expect(back.scenarios[1].scenario.market.agents[2].prior[0].numbers).toEqual([law]);
    expect(JSON.stringify(back)).toBe(JSON.stringify(results));
  });

  test("still open where an earlier release wrote them in full", () => {
    const earlier = join(folderWith({ "results.json": results }), "results.json");
    expect(read(saved(readResults(earlier)))).toBe(read(file));
  });

  test.each([
    ["a lost value", /("values": ".*)[A-Z][\d.]*"/, '$1"'],
    ["a value that is no number", /"values": "A/, '"values": "Ax'],
    ["an unknown chance", /"chanceOf": "A0/, '"chanceOf": "A9'],
    ["an unknown index", /"index": 0/, '"index": 1'],
    ["no list", /"packed": \[/, '"other": ['],
  ])("are refused with %s", (_, right, wrong) => {
    const altered = join(folderWith({ "r.json": read(file).replace(right, wrong) }), "r.json");
    expect(() => readResults(altered)).toThrow(/altered: scenarios\.0\.scenario\.market\.agents\.0\.prior/);
  });

  test("are packed in draws and in logs too", async () => {
    const drawn = auction("second-price", 2, "season * v", { ...quick, draws: { season: column() } });
    drawn.buyers[0].draws = { v: column("c.csv") };
    const logged = {
      mechanism: "second-price",
      items: ["lot"],
      log: { file: "b.csv", auction: "sale", value: "bid" },
      ...quick,
    };
    const scenarios = [drawn, logged].map((document) => ({
      ...results.scenarios[0],
      scenario: scenarioOf(document),
    }));
    const path = saved({ ...results, scenarios });
    expect(JSON.parse(read(path)).packed.map(({ kind }) => kind)).toEqual([
      "discrete",
      "discrete",
      "auctions",
    ]);
    const [first, second] = readResults(path).scenarios.map(({ scenario }) => scenario.market);
    expect(first.draws[0].amount).toEqual(law);
    expect(second.log.auctions).toEqual(
      Array.from({ length: 6700 }, (_, at) => rows.slice(3 * at, 3 * at + 3)),
    );
  });

  test("cross a cluster once, however many agents have them", () => {
    const sent = JSON.stringify(assign(scenarioOf(auction("vcg", 300, column())), folder).scenario);
    expect(sent.length).toBeLessThan(csv.length);
    expect(isScenario(JSON.parse(sent))).toBe(true);
  });

  test("tell two runs apart by one value", () => {
    const [one, other] = ["b.csv", "c.csv"].map((name) =>
      parseScenario(auction("vcg", 2, column(name)), folder),
    );
    expect(assign(one[0].scenario, folder).key).not.toBe(assign(other[0].scenario, folder).key);
    expect(differences(inputsOf(one, DEFAULT_OPTIONS)(), inputsOf(other, DEFAULT_OPTIONS)())).toEqual([
      "The scenario scenario differs in its market (agents, priors or data files).",
    ]);
  });

  test("begin above 10,000 values", () => {
    const scenario = scenarioOf(auction("vcg", 1, { discrete: { values: values.slice(0, 10_000) } }));
    const small = { ...results, scenarios: [{ ...results.scenarios[0], scenario }] };
    expect(read(saved(small))).toBe(`${JSON.stringify(small, null, 1)}\n`);
  });
});
