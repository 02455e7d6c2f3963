import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, inject } from "vitest";
import { loadScenarios } from "../../src/scenario/load.ts";

const root = inject("scratch");

export function folderWith(files) {
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function load(text, others = {}, name = "s.yaml") {
  return loadScenarios([join(folderWith({ [name]: text, ...others }), name)]);
}

export const read = (...parts) => load(...parts)[0].scenario;

export const shorten = (message) => message.replaceAll(root + sep, "").replace(/case-\w{6}[/\\]?/g, "");

/** The message of the InputError that a call throws, without the scratch folder. */
export function messageFrom(call) {
  try {
    call();
  } catch (error) {
    expect(error.name, error.stack).toBe("InputError");
    return shorten(error.message);
  }
  throw new Error("The input was accepted.");
}

export const refusal = (...parts) => messageFrom(() => load(...parts));

/** A scenario with the prior on line 5, and further keys from line 6. */
export const withPrior = (prior, more = "") =>
  `mechanism: vcg\nitems: [a, b]\nbuyers:\n  - id: ann\n    prior: ${prior}\n${more}`;

export const withKeys = (more) => withPrior("{value: 1}", more);

export const lawOf = (scenario) => scenario.market.agents[0].prior[0].numbers[0];

export const SAMPLE = `name: café
description: Two sellers, 5 € each.
mechanism: {name: m1-supply, prices: {a: 21, b: 20}}
buyers:
  - id: buyer
    count: 2
    prior: {xos: [{b: 5, a: {uniform: [0, 40]}}, {c: 30}]}
sellers:
  - id: mill
    items: [a, b]
    prior:
      types:
        - {p: 0.75, additive: {a: 0, b: 0}}
        - {p: 0.25, additive: {a: 0, b: 12}}
  - id: c
    prior:
      value: 1234.5
check: [dsic, bic]
expect: {dsic: violated}
strategies:
  - shift
  - name: scale
    factors:
      - 0.5
      - 0.9
`;

export const IN_UNITS = `mechanism: vcg
draws: {season: {uniform: [0.5, 1.5]}}
buyers:
  - {id: town, strategic: false, budget: 300, prior: {marginal: {mwh: [100, 90 * season]}}}
sellers:
  - id: plant
    count: 2
    items: {mwh: 2}
    draws: {fuel: {discrete: {values: [10, 20]}}}
    prior: {marginal: {mwh: [fuel, "max(fuel, 15 / season)"]}}
  - {id: dam, items: {mwh: 5, water: 1}, prior: {additive: {mwh: 3}}}
check: [dsic, ./fair.ts]
expect: {./fair.ts: violated}
`;
