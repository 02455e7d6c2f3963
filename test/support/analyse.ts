// Runs the analysis in this thread, so that a test can hand it a mechanism as an object.
// That gets copies of everything, as one from a user's file does.
import { dirname } from "node:path";
import { withSolver } from "../../src/allocation/welfare/solver.ts";
import { analyse, planScenario } from "../../src/analysis/analyse.ts";
import { PreparedMechanism } from "../../src/engine/simulation/prepared-mechanism.ts";
import { perform } from "../../src/engine/tasks/stages.ts";
import { DEFAULT_OPTIONS } from "../../src/runner/job.ts";
import { isolatedMechanism } from "../../src/runner/plug-ins/boundary/mechanism.ts";
import { resolveCode } from "../../src/runner/scenario-code.ts";
import { loadScenarios, parseScenario } from "../../src/scenario/load.ts";

const asJson = (data) => (data === undefined ? data : JSON.parse(JSON.stringify(data)));

export async function executorOf(scenario, mechanism?, overrides = {}, folder = ".") {
  const code = { ...(await resolveCode(scenario, folder)), ...overrides };
  if (mechanism) {
    code.mechanism = isolatedMechanism(mechanism);
    code.options = mechanism.options?.parse({}) ?? {};
  }
  let prepared: PreparedMechanism;
  const context = { code, prepared: () => (prepared ??= new PreparedMechanism(code, scenario.market)) };
  return { width: 1, run: async (task) => asJson(await withSolver(() => perform(context, asJson(task)))) };
}

export async function analyseWith(executor, scenario, options = {}) {
  const plans = await planScenario(scenario, { ...DEFAULT_OPTIONS, ...options }, executor);
  return asJson(await analyse(plans, executor));
}

export async function analyseScenario(scenario, options = {}, mechanism?) {
  return analyseWith(await executorOf(scenario, mechanism), scenario, options);
}

export async function analyseFile(file, options = {}) {
  const [{ scenario }] = loadScenarios([file]);
  return analyseWith(await executorOf(scenario, undefined, {}, dirname(file)), scenario, options);
}

/** A document in the scenario file's notation. Its `mechanism` may be an object with a `run`. */
export function scenarioOf(document) {
  const mechanism = document.mechanism.run ? document.mechanism : undefined;
  const [{ scenario }] = parseScenario(mechanism ? { ...document, mechanism: "vcg" } : document);
  return { scenario, mechanism };
}

export function run(document, options = {}) {
  const { scenario, mechanism } = scenarioOf(document);
  return analyseScenario(scenario, options, mechanism);
}

export const UNIFORM = { uniform: [0, 1] };

export function auction(mechanism, bidders, value = UNIFORM, rest = {}) {
  return { mechanism, items: ["lot"], buyers: [{ id: "b", count: bidders, prior: { value } }], ...rest };
}

export function doubleAuction(mechanism, size, value = UNIFORM, rest = {}) {
  const side = (id) => [{ id, count: size, prior: { value } }];
  return { mechanism, buyers: side("b"), sellers: side("s"), ...rest };
}

/** A double auction in which every value is known. */
export function fixedValues(mechanism, values, costs, rest = {}) {
  const side = (letter, amounts) =>
    amounts.map((value, i) => ({ id: `${letter}${i + 1}`, prior: { value } }));
  return { mechanism, buyers: side("b", values), sellers: side("s", costs), ...rest };
}

export function holds({ verdict }) {
  return verdict === "proved" || verdict === "supported";
}
