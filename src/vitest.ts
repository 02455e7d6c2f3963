// Importing this file adds toSatisfyClaim and toViolateClaim to vitest's `expect`.
import "./common/require-node.ts";
import { expect } from "vitest";
import { CLAIMS, isClaim, requireBaseline } from "./claims/index.ts";
import { oneLine } from "./cli/text.ts";
import { witnessLines } from "./cli/witness-text.ts";
import { Fault, InputError } from "./common/errors.ts";
import { didYouMean } from "./common/spelling.ts";
import type { MarketSpec } from "./market/spec.ts";
import type { Claim } from "./play/mechanism.ts";
import type { ClaimResult } from "./results/format.ts";
import { type AnalyseOptions, analyseSource, type ScenarioSource } from "./runner/analyse.ts";
import { explaining } from "./scenario/files.ts";
import type { LoadedScenario } from "./scenario/load.ts";

declare module "vitest" {
  // biome-ignore lint/suspicious/noExplicitAny: it must repeat vitest's own declaration
  interface Matchers<T = any> {
    /** The claim is proved or supported in every scenario given. Under `.not`, in none. */
    toSatisfyClaim(claim: Claim, options?: AnalyseOptions): Promise<void>;
    /** The claim is violated in every scenario given. Under `.not`, in none. */
    toViolateClaim(claim: Claim, options?: AnalyseOptions): Promise<void>;
  }
}

expect.extend({ toSatisfyClaim: matcher(false), toViolateClaim: matcher(true) });

function matcher(wantsViolation: boolean) {
  return async function (
    this: { isNot: boolean },
    source: ScenarioSource,
    claim: Claim,
    options?: AnalyseOptions,
  ) {
    const negated = Boolean(this.isNot);
    const findings = await findingsOn(source, claim, options);
    const atFault = findings.filter(({ violated }) => violated !== (wantsViolation !== negated));
    // Vitest inverts `pass` under `.not`, which alone would mean "not all" where "none" is wanted.
    const pass = (atFault.length === 0) !== negated;
    return { pass, message: () => atFault.map(({ text }) => text).join("\n\n") };
  };
}

/** Throws where there is no answer, since `.not` would turn a mere failure into a pass. */
async function findingsOn(source: ScenarioSource, claim: Claim, options?: AnalyseOptions) {
  if (!isClaim(String(claim)))
    throw new InputError(`"${claim}" is no claim.${didYouMean(String(claim), CLAIMS)}`);
  const { scenarios, failures } = await analyseSource(source, options, (loaded) =>
    checkingOnly(claim, loaded),
  );
  if (failures) throw new Fault(failures.map(({ name, message }) => `${name}: ${message}`).join("\n"));
  return scenarios.map(({ name, claims, scenario }) => {
    const result = claims[claim];
    if (!result) throw new InputError(`${name}: ${claim} cannot be checked, since no ratio is declared.`);
    const text = [
      oneLine(`${name}: ${claim} is ${result.verdict}.`),
      ...evidence(result, scenario.market),
    ].join("\n");
    if (result.verdict === "inconclusive") throw new Error(text);
    return { violated: result.verdict === "violated", text };
  });
}

function checkingOnly(claim: Claim, loaded: LoadedScenario): LoadedScenario {
  const { scenario, explain } = loaded;
  explaining(explain, () => requireBaseline(claim, scenario.baseline, []));
  return { ...loaded, scenario: { ...scenario, check: [claim], expect: {}, learning: undefined } };
}

function evidence({ summary, witness }: ClaimResult, market: MarketSpec): string[] {
  if (!witness) return [summary];
  const shown = witness.small ?? { summary, witness, market };
  return witnessLines(shown.summary, shown.witness, shown.market);
}
