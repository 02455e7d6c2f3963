// Puts a user's mechanism behind copies, so that nothing that it is handed or hands over is the engine's.
import type { Market } from "../../../market/market.ts";
import type { AnyMechanism, Round } from "../../../play/mechanism.ts";
import { copyOfList, deepCopy } from "./copies.ts";
import { ownRound } from "./round.ts";
import { type Prepared, Workspace } from "./workspace.ts";

export function isolatedMechanism(mechanism: AnyMechanism): AnyMechanism {
  return isolated(mechanism, ownRound);
}

/** For a mechanism that another one runs. Its rounds come from the outer one's, and so are copies already. */
export function isolatedInner(mechanism: AnyMechanism): AnyMechanism {
  return isolated(mechanism, (round) => round);
}

function isolated(mechanism: AnyMechanism, roundFor: (round: Round) => Round): AnyMechanism {
  const { name, description, options, prepare, claims, ratio, post, cost, run } = mechanism;
  const declaring =
    <Result>(hook: (market: Market, state: unknown) => Result) =>
    (market: Market, prepared: Prepared<unknown>) =>
      deepCopy(hook.call(mechanism, new Workspace().of(market), stateOf(prepared)));
  return {
    name,
    description,
    options,
    prepare(market, chosen) {
      const workspace = new Workspace();
      const prepared = workspace.prepare(chosen, (own) =>
        prepare ? prepare.call(mechanism, workspace.of(market), own) : own,
      );
      // A promise is left in sight, to be refused.
      return prepared.result instanceof Promise ? prepared.result : prepared;
    },
    claims: typeof claims === "function" ? declaring(claims) : copyOfList(claims),
    ratio: ratio && declaring(ratio),
    post: post && declaring(post),
    cost: cost && ((market) => cost.call(mechanism, new Workspace().of(market))),
    run: (prepared, round) => run.call(mechanism, stateOf(prepared), roundFor(round)),
  };
}

function stateOf(prepared: Prepared<unknown> | Promise<unknown>): unknown {
  if (prepared instanceof Promise) {
    prepared.catch(() => {});
    throw new Error("its `prepare` is asynchronous, and must not be");
  }
  prepared.restore();
  return prepared.result;
}
