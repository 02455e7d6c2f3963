// What a whole run found, in a line.
import { definitionOf, inClaimOrder } from "../../claims/index.ts";
import { allOf, anyOf, capitalised, countOf } from "../../common/wording.ts";
import type { Finding, Outline } from "../outline.ts";

const MOST_NAMED = 3;

const isViolated = ({ verdict }: Finding) => verdict === "violated";
const passes = ({ verdict }: Finding) => verdict === "proved" || verdict === "supported";
const showsGain = (finding: Finding) => isViolated(finding) && finding.witness?.deviation !== undefined;

export function headline({ scenarios, failures }: Outline): string {
  const findings = scenarios.flatMap((page) => page.findings);
  const gainful = scenarios.filter((page) => page.findings.some(showsGain)).length;
  const incentives = findings.filter((finding) => definitionOf(finding.claim).deviators && passes(finding));
  const where = scenarios.length > 1 ? ` in ${gainful} of ${countOf(scenarios.length, "scenario")}` : "";
  const gains =
    gainful > 0
      ? `a profitable deviation was found${where}`
      : incentives.length > 0 && "no incentive to deviate was established";
  // Most auctions break some property that nobody claimed. That is news only when there is no other.
  const broken = findings.filter(
    (finding) =>
      isViolated(finding) && !showsGain(finding) && (!gains || finding.claimed || finding.expected),
  );
  const open = findings.filter(({ verdict }) => verdict === "inconclusive").length;
  const clauses = [
    gains,
    broken.length > 0
      ? violations(broken, scenarios, gainful > 0)
      : !gains && findings.some(passes) && "no violation was found",
    open > 0 && `${countOf(open, "claim")} ${open > 1 ? "are" : "is"} inconclusive`,
    failures.length > 0 && `${countOf(failures.length, "scenario")} failed to run`,
  ];
  return capitalised(clauses.filter(Boolean).join("; ") || "no claim was checked");
}

function violations(broken: Finding[], scenarios: Outline["scenarios"], besides: boolean): string {
  const claims = inClaimOrder(broken.map(({ claim }) => claim));
  const labels = claims.map((claim) => definitionOf(claim).label);
  if (labels.length > MOST_NAMED) return `${labels.length} ${besides ? "other " : ""}properties are violated`;
  if (scenarios.length === 1) return `${allOf(labels)} ${labels.length > 1 ? "are" : "is"} violated`;
  const where = scenarios.filter(({ findings }) =>
    findings.some((finding) => isViolated(finding) && claims.includes(finding.claim)),
  );
  const either = anyOf(labels);
  return `${either} is violated in ${countOf(where.length, "scenario")}`;
}
