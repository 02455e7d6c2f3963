// A claim of the user's own: a file whose function accepts or rejects each outcome of truthful play.
import { CLAIM_FILE, type OwnClaim } from "../common/claim-file.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { outcomeVerdict } from "../engine/studies/outcome-study.ts";

/** All but `breaches`, which needs the file, and so is added by a worker. */
export function ownClaim(path: OwnClaim): ClaimDefinition {
  const label = path.replace(/.*\//, "").replace(CLAIM_FILE, "");
  const claim: ClaimDefinition = {
    name: path,
    label,
    gloss: "the scenario's own claim",
    meaning: `The function in ${path} accepts every outcome of truthful play, given the true types.`,
    heading: label,
    holdsFor: "outcome",
    describe: ({ reason, gain }, amount) =>
      `One outcome of truthful play breaks ${path}${gain > 0 ? ` by ${amount}` : ""}${reason ? `: ${reason.replace(/\.$/, "")}` : ""}.`,
    verdict: (analysis) => outcomeVerdict(analysis, claim, `breaks ${path}`),
  };
  return claim;
}
