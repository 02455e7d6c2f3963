// Wraps users' mechanisms and strategies, so that a failure can be traced to the call and the line.
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Fault, isInputError, messageOf, OutOfReach } from "../../common/errors.ts";
import { didYouMean } from "../../common/spelling.ts";
import { listOf } from "../../common/wording.ts";
import type { Market } from "../../market/market.ts";
import { describeValuation } from "../../market/notation.ts";
import { isTooManyBranches } from "../../play/branches.ts";
import type { AnyMechanism } from "../../play/mechanism.ts";
import type { OutcomeTest } from "../../play/outcome.ts";
import { BlamedFault } from "../../play/player.ts";
import { STOPPED } from "../../play/run-counter.ts";
import type { AnyStrategy, Deviation } from "../../play/strategy.ts";
import { currentMonitor, type Monitor } from "./monitor.ts";

type Hook<Inputs extends unknown[], Result> = (...inputs: Inputs) => Result;

const HOOKS = ["pose", "bid", "report", "select"] as const;

export function watchedMechanism(mechanism: AnyMechanism, file: string): AnyMechanism {
  const { name = basename(file), description, options, prepare, claims, ratio, post, cost, run } = mechanism;
  const preparing = <Inputs extends [Market, ...unknown[]], Result>(
    key: string,
    hook: Hook<Inputs, Result>,
  ) =>
    watched(
      file,
      key,
      (...inputs: Inputs) => hook.apply(mechanism, inputs),
      (monitor, [market]) => monitor.enterPreparation(noteFor(`The mechanism ${name}`, key, market)),
    );
  return {
    name,
    description,
    options,
    prepare: prepare && preparing("prepare", prepare),
    claims: typeof claims === "function" ? preparing("claims", claims) : claims,
    ratio: ratio && preparing("ratio", ratio),
    post: post && preparing("post", post),
    cost: cost && preparing("cost", cost),
    run: watched(file, "run", run.bind(mechanism), (monitor) => monitor.enterRun()),
  };
}

export function watchedStrategy(strategy: AnyStrategy, file: string): AnyStrategy {
  const { name = basename(file), description, options, queries } = strategy;
  const answering = <Inputs extends unknown[], Result>(key: string, hook?: Hook<Inputs, Result>) =>
    hook && watched(file, key, repeatable(hook), (monitor) => monitor.enterAnswer());
  const watchedDeviation = (deviation: Deviation): Deviation => {
    if (typeof deviation?.label !== "string") throw new Error("each of its deviations needs a `label`");
    if (HOOKS.every((hook) => deviation[hook] === undefined)) {
      const hint = Object.keys(deviation)
        .map((key) => didYouMean(key, HOOKS))
        .join("");
      throw new Error(`its deviation "${deviation.label}" has none of ${HOOKS.join(", ")}.${hint}`);
    }
    return {
      label: deviation.label,
      pose: answering("pose", deviation.pose?.bind(deviation)),
      bid: answering("bid", deviation.bid?.bind(deviation)),
      report: answering("report", deviation.report?.bind(deviation)),
      select: answering("select", deviation.select?.bind(deviation)),
    };
  };
  const listed = watched(file, "deviations", strategy.deviations.bind(strategy), (monitor, [{ market }]) =>
    monitor.enterPreparation(noteFor(`The strategy ${name}`, "deviations", market)),
  );
  return {
    name,
    description,
    options,
    queries,
    deviations(setting, chosen) {
      const deviations = listed(setting, chosen);
      if (!Array.isArray(deviations)) throw new Error("its `deviations` must return a list");
      return deviations.map(watchedDeviation);
    },
  };
}

export function watchedClaim(test: OutcomeTest, file: string): OutcomeTest {
  return watched(file, "function", test, (monitor) => monitor.enterAnswer());
}

/** The engine repeats truthful runs only, so a strategy's own randomness is caught here. */
function repeatable<Inputs extends unknown[], Result>(hook: Hook<Inputs, Result>): Hook<Inputs, Result> {
  return (...inputs) => {
    const answer = hook(...inputs);
    if (answer instanceof Promise || isDeepStrictEqual(answer, hook(...inputs))) return answer;
    throw new Error("it gave two different answers to one question. A strategy has no coins and no memory");
  };
}

function watched<Inputs extends unknown[], Result>(
  file: string,
  key: string,
  hook: Hook<Inputs, Result>,
  enter: (monitor: Monitor, inputs: Inputs) => number,
): Hook<Inputs, Result> {
  return (...inputs) => {
    const monitor = currentMonitor();
    const outer = enter(monitor, inputs);
    try {
      const result = hook(...inputs);
      if (!(result instanceof Promise)) return result;
      result.catch(() => {});
      throw new Error(`its \`${key}\` is asynchronous, and must not be`);
    } catch (error) {
      throw traced(error, file, monitor);
    } finally {
      monitor.leave(outer);
    }
  };
}

/** Adds the line of the user's file, and what the monitor has noted. Within a run, the game adds the market. */
function traced(error: unknown, file: string, { place }: Monitor): unknown {
  if (isInputError(error) || isTooManyBranches(error) || error instanceof OutOfReach) return error;
  const cause = messageOf(error).replace(/\.$/, "") + lineIn(error, basename(file));
  if (typeof place === "string") return new Fault(place.replace(STOPPED, () => cause));
  return error instanceof BlamedFault ? error : new Error(cause);
}

function lineIn(error: unknown, file: string): string {
  const frames = error instanceof Error ? (error.stack ?? "").split(/\n\s+at /).slice(1) : [];
  for (const frame of frames) {
    const [, path, line] = frame.match(/([^\\/]+):(\d+):\d+\)?$/) ?? [];
    if (path === file || path === encodeURI(file)) return ` (${file}:${line})`;
  }
  return "";
}

function noteFor(culprit: string, key: string, { agents, itemNames }: Market): string {
  const priors = agents.map(({ id, prior }) => {
    const types = prior.components.slice(0, 4).map((type) => describeValuation(type, itemNames));
    return `${id} = ${types.join(" or ")}${prior.components.length > types.length ? " or …" : ""}`;
  });
  return `${culprit} failed in \`${key}\`: ${STOPPED}. The market: ${listOf(priors, 40)}.`;
}
