import { spend } from "../common/effort.ts";
import { type Bundle, NOTHING, sameBundle, subsets, union, without } from "../market/bundle.ts";
import { TooManyBranches } from "../play/branches.ts";
import { optionsOf, type Selection } from "../play/query.ts";
import type { Exchange, View } from "../play/strategy.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import { type Choice, type Decision, solve } from "./decision-tree.ts";
import type { Depth } from "./depth.ts";
import type { Found } from "./reports.ts";
import { InformationSet, type Script, ScriptedPlay, snapshot } from "./script.ts";

/** Forks the run at each of her selections, and files its leaves by what she has seen. */
class TreeBuilder extends ScriptedPlay {
  private readonly problem: DecisionProblem;
  private readonly options: number;
  private readonly mostDepartures: number;
  readonly root = choiceOf(NOTHING);
  /** Whether every answer to every query was tried. */
  complete = true;
  #last = this.root;
  #lastDecision: Decision | undefined;
  #departures = 0;
  readonly #decisions = new Map<number, Decision>();
  readonly #seen = new InformationSet();

  constructor(problem: DecisionProblem, script: Script, options: number, mostDepartures: number) {
    super(script);
    this.problem = problem;
    this.options = options;
    this.mostDepartures = mostDepartures;
  }

  override select(honest: Bundle, query: Selection, view: View): Bundle {
    const usual = super.select(honest, query, view);
    const key = this.#seen.asked(view.history, query);
    let decision = this.#decisions.get(key);
    if (!decision) {
      const choices = this.#answers(query, usual, honest).map(choiceOf);
      decision = { history: this.#historyUpTo(view), query: snapshot(query), honest, choices };
      this.#decisions.set(key, decision);
      this.#last.next.push(decision);
      spend(1000 + 200 * choices.length);
    }
    const taken = this.problem.game.branches.fork(decision.choices.length);
    if (taken > 0) this.#departures++;
    this.#lastDecision = decision;
    this.#last = decision.choices[taken];
    spend(250);
    return this.#last.answer;
  }

  finishRun(chance: number): void {
    this.#last.utility += chance * (this.problem.worthNow() - this.problem.paidNow());
    this.#last.chance += chance;
    this.#last = this.root;
    this.#lastDecision = undefined;
    this.#departures = 0;
  }

  #historyUpTo({ history }: View): Exchange[] {
    const earlier = this.#lastDecision;
    if (!earlier) return [...history];
    const answered = { query: earlier.query, answer: this.#last.answer };
    return [...earlier.history, answered, ...history.slice(earlier.history.length + 1)];
  }

  #answers(query: Selection, usual: Bundle, honest: Bundle): Bundle[] {
    const options = optionsOf(query);
    const mayDepart = this.#departures < this.mostDepartures;
    if (mayDepart && options.length <= this.options) {
      return [usual, ...subsets(options).filter((answer) => !sameBundle(answer, usual))];
    }
    this.complete = false;
    if (!mayDepart) return [usual];
    const answers = [usual, honest, NOTHING, options, ...neighbours(usual, options)];
    return [...new Map(answers.map((answer) => [answer.join(), answer])).values()];
  }
}

function choiceOf(answer: Bundle): Choice {
  return { answer, utility: 0, chance: 0, next: [] };
}

/** One option added or dropped, or one swapped for another, with no more swaps than options. */
function neighbours(answer: Bundle, options: Bundle): Bundle[] {
  const outside = without(options, answer);
  const dropped = answer.map((option) => without(answer, [option]));
  const swapped = outside.flatMap((option) => dropped.map((rest) => [rest, option] as const));
  const stride = Math.ceil(swapped.length / options.length);
  return [
    ...dropped,
    ...outside.map((option) => union(answer, [option])),
    ...swapped.filter((_, i) => i % stride === 0).map(([rest, option]) => union(rest, [option])),
  ];
}

const LOCAL_ROUNDS = 4;

export interface Answers extends Found {
  /** Whether nothing at all could do better. */
  complete: boolean;
  /** What each answer that was tried leads to. */
  tree?: Choice;
}

/**
 * Her best answers to offers and requests, given only what she sees. When `complete`, it is the true best
 * response. Where the tree is too large, she changes one answer a run to a nearby one, while that gains.
 */
export function searchAnswers(problem: DecisionProblem, base: Script, depth: Depth): Answers {
  const { game, limits } = problem;
  const { tolerance } = game.market;
  const before = game.runs;
  let found: Found = { script: base, utility: problem.expect(new ScriptedPlay(base)) };
  const leaves = Math.ceil((game.runs - before) / problem.worlds.length) * depth.answers;
  let departures = Infinity;
  let tree: Choice | undefined;

  for (let round = 0; round < LOCAL_ROUNDS; round++) {
    const builder = new TreeBuilder(problem, found.script, depth.options, departures);
    const most = departures === 1 ? limits.leaves * depth.answers : leaves;
    try {
      problem.forEachRun(builder, (chance) => builder.finishRun(chance), { ...limits, leaves: most });
    } catch (error) {
      if (!(error instanceof TooManyBranches) || departures === 1) throw error;
      departures = 1;
      continue;
    }
    tree ??= builder.root;
    const { utility, rules } = solve(builder.root, tolerance);
    const improved = utility > found.utility + tolerance;
    if (improved) found = { script: { ...base, rules }, utility };
    if (builder.complete || !improved) return { ...found, tree, complete: builder.complete };
  }
  return { ...found, tree, complete: false };
}
