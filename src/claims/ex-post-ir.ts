import { formatNumber } from "../common/wording.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { outcomeVerdict } from "../engine/studies/outcome-study.ts";
import { endowmentWorth } from "../market/market.ts";
export const exPostIr: ClaimDefinition<"ex-post-ir"> = {
  name: "ex-post-ir",
  label: "Ex-post IR",
  gloss: "never a loss",
  meaning:
    "Truthful play never leaves an agent below the value of her endowment, or past her budget, for any types and coins.",
  heading: "ex-post",
  holdsFor: "outcome",
  implies: "interim-ir",
  breaches(game, found) {
    for (const { agent, type } of game.players) {
      const loss = endowmentWorth(agent, type) - game.utility(agent.index);
      if (loss > 0) found(loss, agent.index);
      const { budget = Infinity } = agent;
      if (game.paidBy(agent.index) > budget)
        found(game.paidBy(agent.index) - budget, agent.index, { budget });
    }
  },
  describe: ({ agent, budget }, amount) =>
    budget === undefined
      ? `In one outcome, truthful play leaves ${agent} worse off by ${amount}.`
      : `In one outcome, truthful play has ${agent} pay ${amount} more than her budget of ${formatNumber(budget)}.`,
  verdict: (analysis) => {
    const budgets = analysis.plan.scenario.market.agents.some(({ budget }) => budget !== undefined);
    return outcomeVerdict(
      analysis,
      exPostIr,
      `leaves an agent below her endowment${budgets ? " or past her budget" : ""}`,
    );
  },
};
