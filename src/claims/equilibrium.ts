import { formatBound, formatNumber } from "../common/wording.ts";
import { SOLVED } from "../engine/equilibrium/solver.ts";
import { EACH_AGENT } from "../engine/simulation/deviators.ts";
import type { Analysis, ClaimDefinition } from "../engine/studies/analysis.ts";
import { studyBaseline } from "../engine/studies/baseline-study.ts";
import { boundedVerdict, nothingTried } from "../engine/studies/bounded-verdict.ts";
import { describeOwnType, examineTypes, PICKED } from "../engine/studies/own-type-verdict.ts";
import { exactPass } from "../engine/studies/profile-verdict.ts";
import { byAgent, upperEnd } from "../engine/studies/regrets.ts";
import type { ClaimResult } from "../results/format.ts";
export const equilibrium: ClaimDefinition<"equilibrium"> = {
  name: "equilibrium",
  label: "Equilibrium",
  gloss: "no gain over the baseline",
  meaning:
    "No type gains by leaving the scenario's baseline strategy while the others follow it, beyond any epsilon that the scenario allows.",
  heading: "equil",
  scope: () => "This covers each agent alone, on average against rivals who play the baseline.",
  holdsFor: "own type",
  deviators: EACH_AGENT,
  needs: "baseline",
  describe: (witness, amount, market) =>
    describeOwnType(witness, `gains ${amount} over the baseline`, market),
  verdict,
};

/** With `epsilon` given, it is an ε-equilibrium that is checked: gains up to that share of the largest value pass. */
async function verdict(analysis: Analysis): Promise<ClaimResult> {
  const { solver } = await studyBaseline(analysis);
  const { scenario, pilot } = analysis.plan;
  const allowed = (scenario.epsilon ?? (solver ? SOLVED : 0)) * pilot.scale;
  const result = await verified(analysis, allowed);
  if (!solver) return result;
  const gain = formatBound(solver.gain);
  // Verification can miss a gain that the solver knows of.
  const doubtful = solver.gain > allowed + analysis.plan.tolerance && result.verdict !== "violated";
  const sentences = [
    solver.converged
      ? `The solver converged: in its own markets no type tried gains more than ε = ${gain}.`
      : `The solver did not converge: in its own markets a type still gains ε = ${gain}.`,
    result.summary,
    result.verdict !== "violated" && `Gains of up to ${formatNumber(allowed)} pass.`,
    solver.converged
      ? "There may be other equilibria."
      : "There may be an equilibrium that it missed, or only a mixed one.",
  ];
  return {
    ...result,
    verdict: doubtful ? "inconclusive" : result.verdict,
    summary: sentences.filter(Boolean).join(" "),
  };
}

async function verified(analysis: Analysis, allowed: number): Promise<ClaimResult> {
  const { plan } = analysis;
  const { search, strategies } = plan.pilot;
  if (!search && strategies.length === 0) return nothingTried([]);
  const groups = plan.groups(equilibrium);
  const subjects = groups.map((group) => ({ group, leads: [] }));
  const found = await examineTypes(analysis, equilibrium, subjects, allowed);
  const agents = byAgent(plan, groups, found.regrets);
  if (found.violation) return found.noted({ ...found.violation, agents });
  if (!found.tallies.some(({ tried }) => tried)) return { ...nothingTried(found.tallies), agents };
  if (!plan.exact) {
    const gain = { most: upperEnd(found.regrets), of: PICKED };
    return found.noted(boundedVerdict(analysis, { gain, suspicious: found.suspicious }, agents));
  }
  const pass = exactPass(plan, found.tallies);
  const most = Math.max(...found.regrets.map(({ max }) => max));
  if (allowed === 0 || most <= plan.tolerance) return { ...pass, agents };
  const summary = `The best deviation found gains ${formatNumber(most)}, within the ${formatNumber(allowed)} that epsilon allows.${pass.verdict === "proved" ? "" : " Not every deviation was tried, so this is no proof."}`;
  return { verdict: pass.verdict, summary, bound: { gain: most, confidence: 1 }, agents };
}
