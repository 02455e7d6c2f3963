// Puts a user's strategy behind copies, so that nothing that it is handed or hands over is the engine's.
import type { Market } from "../../../market/market.ts";
import type { AnyStrategy, Deviation, Exchange, View } from "../../../play/strategy.ts";
import { copyOfList, copyOfQuery, copyOfValuation, returnedValuation } from "./copies.ts";
import type { Restore } from "./snapshot.ts";
import { Workspace } from "./workspace.ts";

export function isolatedStrategy(strategy: AnyStrategy): AnyStrategy {
  const { name, description, options, queries } = strategy;
  // One for each market: one for each agent would take memory that grows with the square of their number.
  const workspaces = new WeakMap<Market, Workspace>();
  return {
    name,
    description,
    options,
    queries: copyOfList(queries),
    deviations({ agent, market, posting }, chosen) {
      const workspace = workspaces.get(market) ?? new Workspace();
      workspaces.set(market, workspace);
      const setting = { agent: workspace.of(agent), market: workspace.of(market), posting };
      const { result, restore } = workspace.prepare({ setting, chosen }, (own) =>
        strategy.deviations(own.setting, own.chosen),
      );
      return Array.isArray(result) ? result.map((listed) => listed && isolated(listed, restore)) : result;
    },
  };
}

/** A deviation's functions may refer to the setting and options, so those are restored before each call. */
function isolated(deviation: Deviation, restore: Restore): Deviation {
  const hook = <Inputs extends unknown[], Result>(own?: (...inputs: Inputs) => Result) =>
    own &&
    ((...inputs: Inputs) => {
      restore();
      return own.apply(deviation, inputs);
    });
  const [pose, bid, report, select] = [
    hook(deviation.pose),
    hook(deviation.bid),
    hook(deviation.report),
    hook(deviation.select),
  ];
  return {
    // Misspelt keys stay, for the hint that names them.
    ...deviation,
    label: deviation.label,
    pose: pose && ((type) => returnedValuation(pose(copyOfValuation(type)), type)),
    bid: bid && ((honest, view) => bid(honest, copyOfView(view))),
    report:
      report &&
      ((honest, view) => returnedValuation(report(copyOfValuation(honest), copyOfView(view)), honest)),
    select:
      select &&
      ((honest, query, view) => copyOfList(select(honest.slice(), copyOfQuery(query), copyOfView(view)))),
  };
}

function copyOfView(view: View): View {
  const type = copyOfValuation(view.type);
  if (view.history.length === 0) return { type, history: [] };
  // Copying it for every query would take time that grows with the square of their number.
  let history: readonly Exchange[] | undefined;
  return {
    type,
    get history() {
      history ??= view.history.map(copyOfExchange);
      return history;
    },
    set history(other) {
      history = other;
    },
  };
}

function copyOfExchange(exchange: Exchange): Exchange {
  if (!("answer" in exchange)) return { ...exchange, query: { ...exchange.query } };
  return { ...exchange, query: copyOfQuery(exchange.query), answer: copyOfList(exchange.answer) };
}
