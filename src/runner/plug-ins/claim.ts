// Makes a claim of a user's function. Like a mechanism, it gets copies and is watched.

import { inspect } from "node:util";
import { ownClaim } from "../../claims/own.ts";
import type { OwnClaim } from "../../common/claim-file.ts";
import { spend } from "../../common/effort.ts";
import { messageOf } from "../../common/errors.ts";
import type { Property } from "../../engine/simulation/property.ts";
import { byRole } from "../../market/market.ts";
import type { Game } from "../../play/game.ts";
import type { Outcome, OutcomeTest } from "../../play/outcome.ts";
import { BlamedFault } from "../../play/player.ts";
import { copyOfValuation } from "./boundary/copies.ts";
import { Workspace } from "./boundary/workspace.ts";
import { watchedClaim } from "./watched.ts";

const LONGEST_REASON = 500;

export function propertyOf(test: OutcomeTest, path: OwnClaim): Property {
  const workspace = new Workspace();
  const call = watchedClaim(test, path);
  return {
    ...ownClaim(path),
    breaches(game, found) {
      let answer: unknown;
      try {
        answer = call(outcomeOf(game, workspace));
        if (
          answer === "" ||
          Number.isNaN(answer) ||
          answer === Infinity ||
          !["boolean", "string", "number"].includes(typeof answer)
        )
          throw new Error(
            `it returned ${inspect(answer, { depth: 0 })}. It must return true, false, a reason, or the size of a breach`,
          );
      } catch (error) {
        throw game.blame(new BlamedFault(`The claim ${path} failed: ${messageOf(error)}`));
      }
      if (answer === false) found(0);
      else if (typeof answer === "string") found(0, undefined, { reason: answer.slice(0, LONGEST_REASON) });
      else if (typeof answer === "number" && answer > 0) found(answer);
    },
  };
}

function outcomeOf(game: Game, workspace: Workspace): Outcome {
  const { market, ledger, players } = game;
  workspace.reset();
  spend(2000 + 2500 * players.length);
  const agents = players.map(({ agent, type }) => {
    const { items, amounts = items.map(() => 1) } = ledger.holding(agent.index);
    const [pays, utility] = [game.paidBy(agent.index), game.utility(agent.index)];
    return { ...workspace.of(agent), type: copyOfValuation(type), holds: [...items], amounts, pays, utility };
  });
  return { market: workspace.of(market), ...byRole(agents), agents, surplus: ledger.surplus() };
}
