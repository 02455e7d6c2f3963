// Puts a user's mechanism behind copies, so that nothing that it is handed or hands over is the engine's.
import type { Market } from "../../../market/market.ts";
import type { AnyMechanism } from "../../../play/mechanism.ts";
import { copyOfList, deepCopy } from "./copies.ts";
import { ownRound } from "./round.ts";
import { objectsIn } from "./snapshot.ts";
import { type Prepared, Workspace } from "./workspace.ts";

/** A state, and the copies of the market that later calls get. */
type Held = Prepared<unknown> & { workspace: Workspace; shared?: boolean };

export function isolatedMechanism(mechanism: AnyMechanism): AnyMechanism {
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
      const shared = workspace.untouched;
      return { ...prepared, shared, workspace: shared ? workspace : new Workspace() };
    },
    claims: typeof claims === "function" ? declaring(claims) : copyOfList(claims),
    ratio: ratio && declaring(ratio),
    post: post && declaring(post),
    cost: cost && ((market) => cost.call(mechanism, new Workspace().of(market))),
    run: (held: Held, round) => run.call(mechanism, stateOf(held), ownRound(round, held.workspace)),
  };
}

/** For a mechanism that another one runs. Its rounds come from the outer one's, and so are copies already. */
export function isolatedInner(mechanism: AnyMechanism): AnyMechanism {
  const isolated = isolatedMechanism(mechanism);
  return {
    ...isolated,
    prepare(market, chosen) {
      const held: Held = isolated.prepare?.(market, chosen);
      const isKeyed = (data: object) => [Map, Set, WeakMap, WeakSet].some((keyed) => data instanceof keyed);
      if (!held.shared || ![...objectsIn([held.result]).objects].some(isKeyed)) return held;
      // Its keys may be agents or priors, which must then be those of the outer one's rounds.
      const workspace = new Workspace();
      const prepared = workspace.prepare(
        { market, chosen },
        (own) => mechanism.prepare?.(own.market, own.chosen) ?? own.chosen,
      );
      return { ...prepared, workspace };
    },
    run: (held: Held, round) => mechanism.run(stateOf(held), round),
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
