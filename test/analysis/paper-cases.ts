// The bundled cases from the paper, with figures from an independent brute force in exact fractions.
import { loadScenarios } from "../../src/scenario/load.ts";

export const CLAIMS = ["dsic", "bic", "ex-post-ir", "interim-ir", "wbb", "sbb"];
const both = (regret) => ({ dsic: regret, bic: regret });

// Regrets are [max, mean]. Any that is not listed is 0, and any of CLAIMS that is not broken holds.
export const CASES = {
  "withholding-printed-prices": {
    prices: { a: 21, b: 20 },
    welfare: [36, 50],
    regret: both({ seller: [2.25, 2.25] }),
  },
  "withholding-derived-prices": {
    prices: { a: 21, b: 0 },
    welfare: [38, 50],
    regret: both({ seller: [2.75, 2.75] }),
  },
  "withholding-cured-by-m-add": { prices: { a: 21, b: 0 }, welfare: [30, 50] },
  "example-5-1": { prices: { a: 2, b: 2 }, welfare: [3.5, 8] },
  "additive-buyer-trims-request": {
    prices: { a: 5, b: 5 },
    welfare: [12.4, 20.4],
    regret: { dsic: { buyer: [2.5, 0.5] } },
  },
  "xos-buyer-overbuys": { prices: { a: 71, b: 71, c: 71 }, welfare: [231.6875, 426], broken: ["ex-post-ir"] },
  "unit-supply-two-buyers": { prices: { a: 11.1875, b: 12 }, welfare: [34.19375, 55.5] },
  "exchange-m-bd": { welfare: [19.48, 35.01], broken: ["sbb"] },
  "exchange-m-sbb": { welfare: [16.929166666666667, 35.01] },
  "median-ratio-m-bd": { welfare: [128.8625, 1000] },
  "median-ratio-m-sbb": { welfare: [43.9475, 1000] },
  "bystander-is-paid": { welfare: [2.59375, 10] },
};

export const load = (name) => loadScenarios([`scenarios/${name}.yaml`])[0].scenario;
