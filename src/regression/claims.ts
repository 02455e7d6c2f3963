// What moved in one scenario, claim by claim.

import { inClaimOrder } from "../claims/index.ts";
import { formatNumber, listOf } from "../common/wording.ts";
import { buildMarket } from "../market/market.ts";
import type { Interval } from "../numerics/statistics/bounds.ts";
import type { ScenarioResult } from "../results/format.ts";
import type { ClaimEntry, Entry, RegretEntry } from "./baseline.ts";

/** One test of a check. `text` says what moved; for one that is the same it may hold a remark. */
export interface Comparison {
  scenario: string;
  /** A claim, or `scenario` for the scenario as a whole. */
  subject: string;
  status: "same" | "changed" | "failed" | "skipped";
  text: string;
}

/** In tolerances: what the analysis itself calls no gain, with room for the digits that a baseline drops. */
const ROUNDING = 10;

export function compareClaims(before: Entry, after: Entry, result: ScenarioResult): Comparison[] {
  const rounding = ROUNDING * buildMarket(result.scenario.market).tolerance;
  const method =
    before.method === after.method ? [] : [`The method was ${before.method} and is ${after.method}.`];
  return inClaimOrder([...before.claims, ...after.claims].map(({ claim }) => claim)).flatMap(
    (claim): Comparison[] => {
      const [old, now] = [before, after].map(({ claims }) => claims.find((entry) => entry.claim === claim));
      if (!old && !now) return [];
      const changes = changesOf(old, now, rounding);
      const remark = now?.unmet
        ? `It is ${now.verdict}, which is not as expected. The baseline accepts that.`
        : "";
      const finding = result.claims[claim]?.summary ?? [];
      const text = changes.length > 0 ? [changes, method, finding].flat().join(" ") : remark;
      return [
        { scenario: after.name, subject: claim, status: changes.length > 0 ? "changed" : "same", text },
      ];
    },
  );
}

function changesOf(old: ClaimEntry | undefined, now: ClaimEntry | undefined, rounding: number): string[] {
  if (!old) return [`It is ${now?.verdict}, and the baseline does not have it.`];
  if (!now) return [`It was ${old.verdict}, and is no longer checked.`];
  const changes: string[] = [];
  if (old.verdict !== now.verdict) changes.push(`It was ${old.verdict} and is now ${now.verdict}.`);
  else if (now.unmet && !old.unmet)
    changes.push(`It is still ${now.verdict}, which is no longer as expected.`);
  const rises = risesOf(old.regret ?? [], now.regret ?? [], rounding);
  return rises.length > 0 ? [...changes, `Regret rose: ${listOf(rises, 6)}.`] : changes;
}

/** An agent under a new name is held to the largest regret among the names that have gone, or else to none. */
function risesOf(before: RegretEntry[], after: RegretEntry[], rounding: number): string[] {
  const known = new Map(before.map((regret) => [regret.agent, regret]));
  const present = new Set(after.map(({ agent }) => agent));
  const [standIn = { agent: "", mean: 0 }] = before
    .filter(({ agent }) => !present.has(agent))
    .sort((a, b) => rangeOf(b)[1] - rangeOf(a)[1]);
  return after.flatMap((now) => {
    const old: RegretEntry = known.get(now.agent) ?? standIn;
    if (rangeOf(now)[0] > rangeOf(old)[1] + rounding) {
      const [from, to] = toldApart(old.mean, now.mean);
      return [`${now.agent}'s mean from ${from}${spreadOf(old)} to ${to}${spreadOf(now)}`];
    }
    if (old.max === undefined || now.max === undefined || now.max <= old.max + rounding) return [];
    return [`${now.agent}'s largest from ${toldApart(old.max, now.max).join(" to ")}`];
  });
}

function rangeOf({ mean, interval }: RegretEntry): Interval {
  return interval ?? [mean, mean];
}

function spreadOf({ interval }: RegretEntry): string {
  return interval ? ` [${interval.map((end) => formatNumber(end)).join(", ")}]` : "";
}

/** With as many digits as it takes to see a difference. */
function toldApart(first: number, second: number): string[] {
  const digits = [4, 8].find((count) => formatNumber(first, count) !== formatNumber(second, count)) ?? 12;
  return [first, second].map((amount) => formatNumber(amount, digits));
}
