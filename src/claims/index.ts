import { isOwnClaim, type OwnClaim } from "../common/claim-file.ts";
import { InputError, type InputPath } from "../common/errors.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import type { Claim } from "../play/mechanism.ts";
import { approximation } from "./approximation.ts";
import { bic } from "./bic.ts";
import { collusionProof } from "./collusion-proof.ts";
import { dominant } from "./dominant.ts";
import { dsbb } from "./dsbb.ts";
import { dsic } from "./dsic.ts";
import { equilibrium } from "./equilibrium.ts";
import { exPostIr } from "./ex-post-ir.ts";
import { falseNameProof } from "./false-name-proof.ts";
import { interimIr } from "./interim-ir.ts";
import { osp } from "./osp.ts";
import { ownClaim } from "./own.ts";
import { sbb } from "./sbb.ts";
import { shillProof } from "./shill-proof.ts";
import { wbb } from "./wbb.ts";

/** In the order of every table and of results.json. */
const ALL = [
  dsic,
  bic,
  exPostIr,
  interimIr,
  wbb,
  sbb,
  dsbb,
  approximation,
  collusionProof,
  falseNameProof,
  equilibrium,
  dominant,
  osp,
  shillProof,
] as const;

declare module "../play/mechanism.ts" {
  interface ClaimNames {
    builtIn: (typeof ALL)[number]["name"];
    own: OwnClaim;
  }
}

export type { Claim };

/** The built-in ones. */
export const CLAIMS: readonly Claim[] = ALL.map(({ name }) => name);
export const DEFINITIONS = Object.fromEntries(ALL.map((claim) => [claim.name, claim])) as Record<
  Claim,
  ClaimDefinition
>;

export function isClaim(name: string): name is Claim {
  return Object.hasOwn(DEFINITIONS, name) || isOwnClaim(name);
}

export function definitionOf(claim: Claim): ClaimDefinition {
  return isOwnClaim(claim) ? ownClaim(claim) : DEFINITIONS[claim];
}

/** Each once: the built-in ones in their order, and then users' own. */
export function inClaimOrder(names: readonly string[]): Claim[] {
  return [...CLAIMS.filter((claim) => names.includes(claim)), ...new Set(names.filter(isOwnClaim))];
}

/** Those that a scenario names; or else the standard ones, and with a baseline those that are about it. */
export function checkedClaims({
  check,
  baseline,
}: {
  check?: readonly Claim[];
  baseline?: unknown;
}): ClaimDefinition[] {
  if (check) return inClaimOrder(check).map(definitionOf);
  return ALL.filter(({ untried, needs }) => !untried && (needs !== "baseline" || baseline));
}

/** These, and the claims whose searches they rest on. */
export function withSupportingClaims(claims: readonly ClaimDefinition[]): ClaimDefinition[] {
  const needed = new Set(claims);
  for (const { restsOn } of needed) if (restsOn) needed.add(restsOn);
  return ALL.filter((claim) => needed.has(claim));
}

/** Throws, pointing at `path`, if the claim cannot be checked for want of a baseline. */
export function requireBaseline(claim: Claim, baseline: unknown, path: InputPath): void {
  if (definitionOf(claim).needs === "baseline" && !baseline)
    throw new InputError(`The claim ${claim} needs a baseline: the strategies to verify.`, path);
}
