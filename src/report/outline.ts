// The report's pages: their addresses, their order, and what matters most on each.

import { inClaimOrder } from "../claims/index.ts";
import { groupBy } from "../common/group-by.ts";
import type { Claim } from "../play/mechanism.ts";
import type { ClaimResult, Results, ScenarioResult } from "../results/format.ts";
import type { Witness } from "../results/witness.ts";

export interface Finding extends ClaimResult {
  claim: Claim;
  /** The mechanism declares it. */
  claimed: boolean;
  /** The id of its evidence. */
  anchor: string;
}

export interface ScenarioPage {
  /** Also the stem of the files that the page saves. */
  id: string;
  result: ScenarioResult;
  findings: Finding[];
  sweep?: SweepPage;
}

export interface SweepPage {
  id: string;
  name: string;
  parameter: string;
  points: ScenarioPage[];
}

export interface Outline {
  /** Surprises first, and otherwise in the order of the run. */
  scenarios: ScenarioPage[];
  sweeps: SweepPage[];
  failures: NonNullable<Results["failures"]>;
}

/** Letters, digits and single hyphens: safe in an address and in a file's name. */
export function slugOf(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...words.join("-")].slice(0, 48).join("").replace(/-$/, "") || "unnamed";
}

/** A path may hold anything, and two may differ in their marks alone. */
export function claimSlug(claim: Claim): string {
  return claim.replace(/[^a-z-]/g, (mark) => `_${mark.charCodeAt(0)}_`);
}

export function isSurprise({ met }: Finding): boolean {
  return met === false;
}

/** The mechanism's own claim is refuted, though the scenario saw it coming. */
export function isKnownFlaw(finding: Finding): boolean {
  return finding.claimed && finding.verdict === "violated" && !isSurprise(finding);
}

export function isAboutIncentives({ agents }: Finding): boolean {
  return agents !== undefined;
}

const MOST_TELLING: ((finding: Finding) => boolean)[] = [
  (finding) => isSurprise(finding) && finding.verdict === "violated",
  isSurprise,
  isKnownFlaw,
  ({ verdict, expected }) => verdict === "violated" && expected !== undefined,
  (finding) => finding.verdict === "violated" && isAboutIncentives(finding),
  ({ verdict }) => verdict === "inconclusive",
  () => true,
];

function rankOf(finding: Finding): number {
  return MOST_TELLING.findIndex((test) => test(finding));
}

export function mostTellingFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => rankOf(a) - rankOf(b));
}

export type Refuted = Finding & { witness: Witness };

/** The claims that have a witness, the most telling first. Those that fall to the very same plays are together. */
export function byWitness(findings: readonly Finding[]): Refuted[][] {
  const refuted = mostTellingFirst(findings).filter((finding): finding is Refuted => !!finding.witness);
  const groups = groupBy(refuted, ({ witness: { agent, types, truthful, deviating } }) =>
    JSON.stringify([agent, types, truthful, deviating]),
  );
  return [...groups.values()];
}

/** The finding that a page opens with, then any that share its witness. */
export function opening(findings: readonly Finding[]): Finding[] {
  const [first] = mostTellingFirst(findings);
  return first?.witness ? byWitness(findings)[0] : first ? [first] : [];
}

export function outlineOf({ scenarios, failures = [] }: Results): Outline {
  const taken = new Set<string>();
  const idFor = (kind: string, name: string) => {
    const stem = `${kind}-${slugOf(name)}`;
    let id = stem;
    for (let copy = 2; taken.has(id); copy++) id = `${stem}-${copy}`;
    taken.add(id);
    return id;
  };
  const sweeps = new Map<string, SweepPage>();
  const pages = scenarios.map((result) => {
    const id = idFor("scenario", result.name);
    const page: ScenarioPage = { id, result, findings: findingsOf(result, id) };
    if (result.scenario.sweep) {
      const { name, parameter } = result.scenario.sweep;
      page.sweep = sweeps.get(name) ?? { id: idFor("sweep", name), name, parameter, points: [] };
      page.sweep.points.push(page);
      sweeps.set(name, page.sweep);
    }
    return page;
  });
  // Lesser findings do not move a scenario, so that the points of a sweep mostly stay together.
  const place = ({ findings }: ScenarioPage) => Math.min(3, ...findings.map(rankOf));
  return { scenarios: pages.sort((a, b) => place(a) - place(b)), sweeps: [...sweeps.values()], failures };
}

function findingsOf({ claims, mechanism }: ScenarioResult, id: string): Finding[] {
  return inClaimOrder(Object.keys(claims)).flatMap((claim) => {
    const result = claims[claim];
    // No slug has two hyphens in a row, so no page can have this id.
    const anchor = `${id}--${claimSlug(claim)}`;
    return result ? [{ ...result, claim, claimed: mechanism.declares.includes(claim), anchor }] : [];
  });
}
