import type { Highs } from "highs";
import { firstItems } from "../market/bundle.ts";
import { Fault } from "../market/errors.ts";
import type { Market } from "../market/market.ts";
import { type Form, routeFor, widestShape } from "./shape.ts";

/** A plug-in may hold its own copy of this module, and must find the solver that the engine loaded. */
const SOLVER = Symbol.for("deviations.solver");
const shared: typeof globalThis & { [SOLVER]?: Highs } = globalThis;

/** Loading takes a fifth of a second, so it is done only for a market whose allocation could need it. */
export async function loadSolverFor(market: Market): Promise<void> {
  const forms = market.agents.map(({ prior }) => prior.components.map((form) => dense(form, market)));
  const route = routeFor(widestShape(forms, market.items.length));
  // Where the widest shape is out of reach, a narrower one may still be within the solver's.
  if (route === "solver" || route === undefined) await loadSolver();
}

export async function loadSolver(): Promise<void> {
  if (shared[SOLVER]) return;
  // Its typings describe the CommonJS build, in which the default export is nested.
  const { default: load } = (await import("highs")) as unknown as { default: () => Promise<Highs> };
  const highs = await load();
  shared[SOLVER] ??= highs;
}

export function loadedSolver(): Highs {
  const highs = shared[SOLVER];
  if (highs) return highs;
  throw new Fault(
    "an allocation needs the HiGHS solver, which is not loaded. " +
      "The valuations are larger than the market's priors, or `loadSolverFor(market)` was not awaited",
  );
}

/** The largest report of the same kind: each clause names every item; `xor` adds each item and all of them. */
function dense(form: Form, { items }: Market): Form {
  const { kind } = form;
  if (kind === "value" || kind === "additive") return form;
  const listed = form.bundles.length;
  const clauses = { unitDemand: Math.max(listed, items.length), xos: listed, xor: listed + items.length + 1 }[
    kind
  ];
  return {
    kind,
    bundles: firstItems(clauses).map(() => items),
    numbers: new Array(kind === "xos" ? clauses * items.length : clauses),
  };
}
