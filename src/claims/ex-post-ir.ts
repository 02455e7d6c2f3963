import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { outcomeVerdict } from "../engine/studies/outcome-study.ts";
export const exPostIr: ClaimDefinition<"ex-post-ir"> = {
  name: "ex-post-ir",
  label: "Ex-post IR",
  gloss: "never a loss",
  meaning: "Truthful play never leaves an agent below the value of her endowment, for any types and coins.",
  heading: "ex-post",
  holdsFor: "outcome",
  implies: "interim-ir",
  breaches(game, found) {
    for (const { agent, type } of game.players) {
      const loss = type.value(agent.items) - game.utility(agent.index);
      if (loss > 0) found(loss, agent.index);
    }
  },
  describe: ({ agent }, amount) => `In one outcome, truthful play leaves ${agent} worse off by ${amount}.`,
  verdict: (analysis) => outcomeVerdict(analysis, exPostIr, "leaves an agent below her endowment"),
};
