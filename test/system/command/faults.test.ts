import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { deviations, resultsIn } from "../support.ts";
import { command, numbersIn, program, survivors } from "./support.ts";

const PATIENTLY = { timeout: 120_000 };

const KEEN = /The market: ann = 100, bo = 50\.\nIt was sent: {"reports":\[{"value":100},{"value":50}\]/;
const whenKeen = (statement) => program(`if (a === 100) { ${statement} }`);

const CASES = {
  throws: [whenKeen(`throw new Error("oops")`), /exited with status 1/, KEEN, /stderr:.*Error: oops/s],
  exits: [whenKeen("process.exit(0)"), /exited with status 0/, KEEN],
  "exits-leaving-child": [whenKeen(`breed("inherit"); process.exit(0)`), /exited with status 0/, KEEN],
  "exits-at-start": [
    program("", undefined, `console.error("no licence"); process.exit(4)`),
    /status 4/,
    /no licence/,
  ],
  killed: [whenKeen(`process.kill(process.pid, "SIGKILL")`), /ended by SIGKILL/, KEEN],
  hangs: [whenKeen(`breed("inherit"); fs.writeSync(2, "stuck"); sleep()`), /it hung/, KEEN, /stuck/],
  chatters: [whenKeen(`console.log("debug")`), /"debug".*belongs on stderr/, KEEN],
  garbage: [program("", `"<html>"`), /"<html>", which is not JSON/, /The market/],
  "not-a-list": [program("", `"{}"`), /not a list of outcomes/],
  "too-few": [
    program("", "JSON.stringify(outcomes.slice(1))"),
    /gave 8 outcomes for 9 runs|gave 1 outcome for 2 runs/,
  ],
  "too-many": [program("", "JSON.stringify([...outcomes, {}])"), /outcomes for \d+ run/],
  "too-few-in-large-batches": [
    program("", "JSON.stringify(outcomes.slice(0, 9))"),
    /gave 9 outcomes for/,
    /reports/,
  ],
  twice: [whenKeen(`return { allocation: { ann: ["lot"], bo: ["lot"] } }`), /item lot twice/, KEEN],
  stranger: [whenKeen(`return sale("cy", 1)`), /"cy", who is not an agent/, KEEN],
  "unknown-item": [whenKeen(`return { allocation: { ann: ["car"] } }`), /"car", which does not exist/, KEEN],
  "pays-nan": [whenKeen(`return sale("ann", NaN)`), /payment of null/, KEEN],
  misspelt: [whenKeen("return { payment: {} }"), /Did you mean "payments"/, KEEN],
  "no-outcome": [whenKeen("return null"), /null for an outcome/, KEEN],
  "own-randomness": [whenKeen(`return sale("ann", Math.random())`), /two different outcomes/, KEEN],
  "makes-do-without-seed": [whenKeen(`return sale("ann", (seed ?? 0) % 97)`), /two different outcomes/, KEEN],
  "assumes-seed": [whenKeen("seed.toString()"), /coins: true/, KEEN],
  insatiable: [whenKeen(`return { needs: "seed" }`), /asked for a seed in a run that has one/],
};

describe("faulty commands", () => {
  let folder: string;
  let outcome: Awaited<ReturnType<typeof deviations>>;

  beforeAll(async () => {
    const files = Object.entries({ ...CASES, sound: [program("", undefined, `breed("ignore")`)] }).flatMap(
      ([name, [code]]) => [
        [`${name}.cjs`, code],
        [`${name}.json`, duel(command(`${name}.cjs`))],
      ],
    );
    folder = folderWith(Object.fromEntries(files));
    outcome = await deviations(folder, "run", ".", "--workers", "2", "--timeout", "2");
  });

  test("the status is 3, the sound scenario is kept, and no process is left", async () => {
    expect(outcome.status, outcome.stderr).toBe(3);
    expect(resultsIn(folder).scenarios.map(({ name }) => name)).toEqual(["sound"]);
    expect(outcome.stderr).not.toContain(folder);
    expect(numbersIn(folder, "pids").length).toBeGreaterThan(Object.keys(CASES).length);
    await expect.poll(() => survivors(folder), PATIENTLY).toEqual([]);
  });

  test.each(Object.keys(CASES))("%s", (name) => {
    const { message } = resultsIn(folder).failures.find((failure) => failure.name === name) ?? {};
    for (const pattern of CASES[name].slice(1)) expect(message).toMatch(pattern);
  });
});

test.each(["SIGINT", "SIGTERM", "SIGKILL"] as const)(
  "%s ends a hung command and its child",
  async (signal) => {
    const code = program(
      `process.on("SIGTERM", () => {}); breed("ignore"); fs.writeFileSync("hung", ""); sleep()`,
    );
    const folder = folderWith({ "m.cjs": code, "s.json": duel(command("m.cjs")) });
    const running = deviations(folder, "run", ".", "--workers", "1", "--timeout", "200");
    await expect.poll(() => existsSync(join(folder, "hung")), PATIENTLY).toBe(true);
    expect(survivors(folder)).toHaveLength(2);
    running.child.kill(signal);
    expect((await running).status).not.toBe(0);
    await expect.poll(() => survivors(folder), PATIENTLY).toEqual([]);
  },
);

test.each([
  [{ command: ["./absent; echo"] }, /absent; echo cannot be started \(there is no such program\)/],
  [{ command: [""] }, /cannot be started/],
  [command("m.cjs"), /Needs three bidders/],
  [command("m.cjs", { claim: ["dsic"] }), /Did you mean "claims"/],
])("%j is bad input", async (mechanism, message) => {
  const folder = folderWith({
    "m.cjs": program(`return { refuse: "Needs three bidders." }`),
    "s.json": duel(mechanism),
  });
  const { status, stderr } = await deviations(folder, "run", ".", "--workers", "1");
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
