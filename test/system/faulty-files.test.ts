import { beforeAll, describe, expect, test } from "vitest";
import { folderWith } from "../support/files.ts";
import { duel } from "../support/scenarios.ts";
import { deviations, resultsIn } from "./support.ts";

const HEADER = `import { randomInt } from "node:crypto"; import { spawn, execFileSync } from "node:child_process";
let runs = 0; const sleep = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);\n`;
const KEEN = /The market: ann = 100[,.]/;
const PRIORS = /The market: ann = 40 \(p 0.5\) or 100 \(p 0.5\), bo = 50\./;
const OUTSIDE_CALLS = /it hung in a timer or promise that it left behind, in a getter, or in the schema/;

/** The statement, on line 3, is run only when Ann bids 100. */
const inRun = (statement) => ({
  mechanism: `export default { run(_, { buyers: [ann, bo], auctioneer, trade, give, charge }) { if (ann.bid() === 100) { ${statement} } } };`,
});
const inPrepare = (statement) => ({ mechanism: `export default { prepare() { ${statement} }, run() {} };` });
const atImport = (statement) => ({ mechanism: `${statement}; export default { run() {} };` });
const inDeviation = (hook, statement) => ({
  strategy: `export default { deviations: () => [{ label: "lying", ${hook}(honest) { if ((honest.numbers?.[0] ?? honest) === 100) { ${statement} } return honest; } }] };`,
});
const inList = (statement) => ({ strategy: `export default { deviations() { ${statement} } };` });

const AT_ONCE = {
  throws: [inRun(`throw new Error("oops")`), /mechanism throws.mjs failed: oops \(throws.mjs:3\)/, KEEN],
  "throws-text": [inRun(`throw "oops"`), /failed: oops/, KEEN],
  recurses: [inRun("const f = () => 1 + f(); f()"), /call stack/, KEEN],
  exits: [inRun("process.exit(0)"), /process\.exit/, KEEN],
  "exits-and-catches": [inRun("try { process.exit(0) } catch {}"), /process\.exit/],
  "ends-thread": [inRun("process.reallyExit(0)"), /ended its thread/, KEEN],
  twice: [inRun("give([0], ann); give([0], bo)"), /item lot twice/, KEEN],
  "pays-nan": [inRun("charge(ann, NaN)"), /payment of NaN/, KEEN],
  "returns-outcome": [inRun("return { winner: ann }"), /returned an object/, KEEN],
  "math-random": [inRun("Math.random()"), /Math\.random/, KEEN],
  "crypto-random": [inRun("charge(ann, randomInt(2 ** 40))"), /two different runs/, KEEN],
  remembers: [inRun("charge(ann, runs++)"), /two different runs/, KEEN],
  spawns: [inRun(`spawn(process.execPath, ["-v"])`), /started a process/, KEEN],
  "spawns-and-waits": [inRun(`execFileSync(process.execPath, ["-v"])`), /started a process/, KEEN],
  asynchronous: [{ mechanism: "export default { async run() {} };" }, /asynchronous/, /The market/],
  "rejects-later": [inRun(`Promise.reject(new Error("late"))`), /left behind threw: late/],
  "exits-later": [inRun("queueMicrotask(() => process.exit(0))"), /process\.exit/],
  "prepare-throws": [inPrepare(`throw new Error("oops")`), /failed in `prepare`: oops/, PRIORS],
  "prepare-exits": [inPrepare("process.exit(0)"), /process\.exit/, PRIORS],
  "prepare-random": [inPrepare("return Math.random()"), /Math\.random/, PRIORS],
  "prepare-promises": [inPrepare("return Promise.resolve(1)"), /`prepare` is asynchronous/, PRIORS],
  "cost-throws": [
    { mechanism: `export default { cost() { throw new Error("oops") }, run() {} };` },
    /failed in `cost`: oops/,
    PRIORS,
  ],
  "import-throws": [atImport(`throw new Error("oops")`), /failed to load: oops/],
  "import-exits": [atImport("process.exit(0)"), /failed to load: it called process\.exit/],
  "import-random": [atImport("const reserve = Math.random()"), /failed to load: it called Math\.random/],
  "import-misspelt": [atImport("const = 1"), /import-misspelt.mjs failed to load/],
  "bid-throws": [
    inDeviation("bid", `throw new Error("oops")`),
    /strategy of lying failed for ann: oops/,
    KEEN,
  ],
  "bid-exits": [inDeviation("bid", "process.exit(0)"), /strategy of lying.*process\.exit/, KEEN],
  "bid-negative": [inDeviation("bid", "return -1"), /strategy of lying.*bid -1/, KEEN],
  "bid-random": [inDeviation("bid", "return Math.random()"), /strategy of lying.*Math\.random/, KEEN],
  "bid-crypto": [
    inDeviation("bid", "return randomInt(2 ** 40)"),
    /strategy of lying.*different answers/,
    KEEN,
  ],
  "pose-garbage": [inDeviation("pose", "return 5"), /other than a valuation/, KEEN],
  "list-throws": [
    inList(`throw new Error("oops")`),
    /strategy list-throws.mjs failed in `deviations`: oops/,
    PRIORS,
  ],
  "list-garbage": [inList("return 5"), /must return a list/],
  "list-unlabelled": [inList("return [{}]"), /needs a `label`/],
};

const HANGS = {
  loops: [inRun("for (;;);"), /mechanism loops.mjs failed: it hung/, KEEN],
  "prepare-hangs": [inPrepare("sleep()"), /failed in `prepare`: it hung/, PRIORS],
  "import-hangs": [atImport("sleep()"), /import-hangs.mjs failed to load: it hung/],
  "import-waits": [atImport("await new Promise(() => {})"), /import-waits.mjs failed to load: it hung/],
  "bid-hangs": [inDeviation("bid", "sleep()"), /strategy of lying failed for ann: it hung/, KEEN],
  "pose-hangs": [inDeviation("pose", "sleep()"), /strategy of lying failed for ann: it hung/, KEEN],
  // The search has played these answers already, so the strategy is asked outside any run.
  "select-hangs": [
    {
      strategy: `export default { deviations: () => [{ label: "lying", select(honest, _, { type }) { if (type.numbers[0] === 100) sleep(); return honest; } }] };`,
      rest: {
        mechanism: { name: "fixed-price", price: 45 },
        items: undefined,
        buyers: duel().buyers.slice(0, 1),
        sellers: [{ id: "bo", prior: { value: 30 } }],
        strategies: ["./select-hangs.mjs", "search"],
      },
    },
    /strategy of lying failed for ann: it hung/,
    KEEN,
  ],
  "list-hangs": [inList("sleep()"), /failed in `deviations`: it hung/, PRIORS],
  "await-hangs": [{ mechanism: "export default { async run() { await 0; sleep(); } };" }, OUTSIDE_CALLS],
  "promise-hangs": [inRun("Promise.resolve().then(sleep)"), OUTSIDE_CALLS],
  "getter-hangs": [{ mechanism: "export default { get name() { sleep(); }, run() {} };" }, OUTSIDE_CALLS],
  "schema-hangs": [
    { mechanism: "export default { options: { safeParse: sleep }, run() {} };" },
    OUTSIDE_CALLS,
  ],
};

describe.each([
  ["files that fail at once", AT_ONCE, ["--workers", "1"]],
  ["files that hang", HANGS, ["--workers", "3", "--timeout", "1"]],
])("%s", (_, cases, flags) => {
  let folder: string;
  let outcome: Awaited<ReturnType<typeof deviations>>;

  beforeAll(async () => {
    const files = Object.entries(cases).flatMap(([name, [{ mechanism, strategy, rest }]]) => [
      [`${name}.mjs`, HEADER + (mechanism ?? strategy)],
      [
        `${name}.json`,
        mechanism ? duel(`./${name}.mjs`) : duel("second-price", { strategies: [`./${name}.mjs`], ...rest }),
      ],
    ]);
    folder = folderWith({
      ...Object.fromEntries(files),
      "a.json": duel("vcg"),
      "z.json": duel("second-price"),
    });
    outcome = await deviations(folder, "run", ".", ...flags);
  });

  test("the status is 3, and the other scenarios are kept", () => {
    expect(outcome.status, outcome.stderr).toBe(3);
    expect(resultsIn(folder).scenarios.map(({ name }) => name)).toEqual(["a", "z"]);
    expect(outcome.stderr).not.toContain(folder);
  });

  test.each(Object.keys(cases))("%s", (name) => {
    const { message } = resultsIn(folder).failures.find((failure) => failure.name === name) ?? {};
    for (const pattern of cases[name].slice(1)) expect(message).toMatch(pattern);
    expect(outcome.stderr).toContain(message);
  });
});

test.each([
  ["export const run = () => {};", /default export with a function `run`/],
  ["export default { ratio: 2, run() {} };", /`ratio` in \.\/m\.mjs is wrong: expected a function/],
  [
    `import { refuse } from "deviations"; export default { prepare: () => refuse("Too few."), run() {} };`,
    /Too few/,
  ],
])("%s is bad input", async (code, message) => {
  const { status, stderr } = await deviations(
    folderWith({ "m.mjs": code, "s.json": duel("./m.mjs") }),
    "run",
    ".",
    "--workers",
    "1",
  );
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
