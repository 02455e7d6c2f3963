// A game as one agent sees it: the queries put to her, her answers, and what follows from each.
import type { Player } from "../play/player.ts";
import { type Answer, type Query, sameAnswer } from "../play/query.ts";
import type { Exchange } from "../play/strategy.ts";
import type { World } from "../play/worlds.ts";
import type { Rule } from "./information-set.ts";

/** An information set: the runs that she cannot tell apart when she answers. */
export interface Decision {
  history: Exchange[];
  query: Query;
  /** What she answers with no rule for it. */
  honest: Answer;
  /** How many worlds lead here. */
  worlds: number;
  lastWorld?: World;
  /** The first is the answer of the script being improved. */
  choices: Choice[];
}

export interface Choice {
  answer: Answer;
  /** Chance × utility, summed over the runs in which this is her last answer. */
  utility: number;
  chance: number;
  next: Decision[];
}

interface Plan {
  utility: number;
  /** What she would get with no regard to ties. */
  highest: number;
  chance: number;
  rules: Rule[];
}

/** Backward induction. She has perfect recall, so the best answer at each decision stands on its own. */
export function solve(choice: Choice, tolerance: number, fewestWorlds: number): Plan {
  const plan: Plan = { utility: choice.utility, highest: choice.utility, chance: choice.chance, rules: [] };
  for (const { history, query, honest, choices, worlds } of choice.next) {
    const plans = (worlds < fewestWorlds ? choices.slice(0, 1) : choices).map((next) =>
      solve(next, tolerance, fewestWorlds),
    );
    let best = 0;
    for (const [i, { utility, chance }] of plans.entries()) {
      if (utility > plans[best].utility + tolerance * Math.abs(chance)) best = i;
    }
    const { answer } = choices[best];
    plan.utility += plans[best].utility;
    plan.highest += plans.reduce((most, { highest }) => Math.max(most, highest), -Infinity);
    plan.chance += plans[best].chance;
    if (!sameAnswer(answer, honest)) plan.rules.push({ history, query, answer });
    for (const rule of plans[best].rules) plan.rules.push(rule);
  }
  return plan;
}

/** Her expected utility as she now plays, without a run. Undefined if she gives an answer that was not tried. */
export function utilityOn(tree: Choice, player: Player): number | undefined {
  let total = tree.utility;
  for (const { history, query, choices } of tree.next) {
    player.history = [...history];
    const given = player.answer(query);
    const choice = choices.find(({ answer }) => sameAnswer(answer, given));
    const utility = choice && utilityOn(choice, player);
    if (utility === undefined) return undefined;
    total += utility;
  }
  return total;
}
