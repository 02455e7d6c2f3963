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

/** A state, and the copies of the market that later calls get. */
type Held = Prepared<unknown> & { workspace: Workspace };

function isolated(
  mechanism: AnyMechanism,
  roundFor: (round: Round, markets: Workspace) => Round,
): AnyMechanism {
  const { name, description, options, prepare, claims, ratio, post, cost, run } = mechanism;
  const declaring =
    <Result>(hook: (market: Market, state: unknown) => Result) =>
    (market: Market, held: Held) => {
      const state = stateOf(held);
      return deepCopy(hook.call(mechanism, held.workspace.of(market), state));
    };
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
      if (prepared.result instanceof Promise) return prepared.result;
      // A state may be keyed by agent or prior, so later calls get the same objects, unless these were changed.
      return { ...prepared, workspace: workspace.untouched ? workspace : new Workspace() };
    },
    claims: typeof claims === "function" ? declaring(claims) : copyOfList(claims),
    ratio: ratio && declaring(ratio),
    post: post && declaring(post),
    cost: cost && ((market) => cost.call(mechanism, new Workspace().of(market))),
    run: (held: Held, round) => run.call(mechanism, stateOf(held), roundFor(round, held.workspace)),
  };
}

function stateOf(held: Held | Promise<unknown>): unknown {
  if (held instanceof Promise) {
    held.catch(() => {});
    throw new Error("its `prepare` is asynchronous, and must not be");
  }
  held.workspace.reset();
  held.restore();
  return held.result;
}
