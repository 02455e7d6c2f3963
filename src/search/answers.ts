import { spend } from "../common/effort.ts";
import { type Bundle, NOTHING, union, without } from "../market/bundle.ts";
import { mix } from "../numerics/random.ts";
import { TooManyBranches } from "../play/branches.ts";
import { type Answer, isSelection, optionsOf, sameAnswer } from "../play/query.ts";
import type { View } from "../play/strategy.ts";
import { batchOf } from "./batch.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import { type Choice, type Decision, solve } from "./decision-tree.ts";
import type { Depth } from "./depth.ts";
import { ruleOf } from "./information-set.ts";
import { everyAnswer } from "./legal-answers.ts";
import { type Found, type Script, ScriptedPlay, type Turn, withRules } from "./script.ts";

/** Forks the run at each of her queries, and files its leaves by what she has seen and said. */
class TreeBuilder extends ScriptedPlay {
  private readonly problem: DecisionProblem;
  private readonly depth: Depth;
  private readonly mostDepartures: number;
  readonly root = choiceOf(NOTHING);
  /** Whether every answer to every query was tried. */
  complete = true;
  departed = false;
  #last = this.root;
  #path = 0;
  #departures = 0;
  readonly #decisions = new Map<number, Decision>();

  constructor(problem: DecisionProblem, script: Script, depth: Depth, mostDepartures: number) {
    super(script);
    this.problem = problem;
    this.depth = depth;
    this.mostDepartures = mostDepartures;
  }

  protected override isRuled(): boolean {
    return true;
  }

  protected override review(turn: Turn, { history }: View): Answer {
    const key = mix(turn.key, this.#path);
    let decision = this.#decisions.get(key);
    if (!decision) {
      const choices = this.#answers(turn).map(choiceOf);
      decision = { history: [...history], query: turn.query, honest: turn.unruled, choices, worlds: 0 };
      this.#decisions.set(key, decision);
      this.#last.next.push(decision);
      spend(1000 + 200 * choices.length);
    }
    if (decision.lastWorld !== this.problem.world) decision.worlds++;
    decision.lastWorld = this.problem.world;
    const taken = this.problem.game.branches.fork(decision.choices.length);
    if (taken > 0) this.#departures++;
    this.#path = mix(this.#path, taken);
    this.#last = decision.choices[taken];
    spend(250);
    return this.#last.answer;
  }

  finishRun(chance: number): void {
    const { problem } = this;
    const closed = problem.isClosed();
    this.departed ||= !closed && this.#departures > 0;
    this.#last.utility += closed ? -Infinity : chance * (problem.worthNow() - problem.paidNow());
    this.#last.chance += chance;
    this.#last = this.root;
    this.#path = this.#departures = 0;
  }

  #answers({ query, scripted }: Turn): Answer[] {
    const { game, player, sampled } = this.problem;
    const mayDepart = this.#departures < this.mostDepartures && (!sampled || isSelection(query));
    const all = mayDepart && everyAnswer(game.market, player.agent, query, this.depth);
    if (all) return [scripted, ...all.filter((answer) => !sameAnswer(answer, scripted))];
    this.complete = false;
    if (!mayDepart || !isSelection(query)) return [scripted];
    const [usual, honest, options] = [
      scripted as Bundle,
      player.truthfulAnswer(query) as Bundle,
      optionsOf(query),
    ];
    const answers = [usual, honest, NOTHING, options, ...neighbours(usual, options)];
    return [...new Map(answers.map((answer) => [answer.join(), answer])).values()];
  }
}

function choiceOf(answer: Answer): Choice {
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
const FEW_WORLDS = 4;

export interface Answers extends Found {
  /** Whether nothing at all could do better. */
  complete: boolean;
  /** What each answer that was tried leads to. */
  tree?: Choice;
}

/**
 * Her best answers to the queries that have few, given only what she sees. When `complete`, it is the true best
 * response. Where the tree is too large, she changes one answer a run to a nearby one, while that gains.
 */
export function searchAnswers(problem: DecisionProblem, base: Script, depth: Depth): Answers {
  const { game, limits, tolerance } = problem;
  const before = game.runs;
  let found: Found = { script: base, utility: problem.expect(new ScriptedPlay(base)) };
  const leaves = Math.ceil((game.runs - before) / problem.worlds.length) * depth.answers;
  // In a large sample, an answer at a price met only once would rest on knowing how that world ends.
  const fewestWorlds = problem.sampled && problem.worlds.length > FEW_WORLDS ? 2 : 1;
  let departures = Infinity;
  let tree: Choice | undefined;

  for (let round = 0; round < LOCAL_ROUNDS; round++) {
    const most = departures === 1 ? limits.leaves * depth.answers : leaves;
    const built = () => {
      const fresh = new TreeBuilder(problem, found.script, depth, departures);
      problem.forEachRun(
        fresh,
        (chance) => fresh.finishRun(chance),
        { leaves: most, deadline: limits.deadline },
        problem.only,
      );
      return fresh;
    };
    let builder: TreeBuilder;
    try {
      batchOf(problem)?.prefetch(built);
      builder = built();
    } catch (error) {
      if (!(error instanceof TooManyBranches) || departures === 1) throw error;
      departures = 1;
      continue;
    }
    tree ??= builder.root;
    problem.departed ||= builder.departed;
    const { utility, highest, rules } = solve(builder.root, tolerance, fewestWorlds);
    problem.highest = Math.max(problem.highest, highest);
    const improved = utility > found.utility + tolerance;
    if (improved)
      found = {
        script: withRules(
          base,
          rules.map((rule) => ruleOf(rule, rule.answer)),
          builder.turns,
        ),
        utility,
      };
    if (builder.complete || !improved)
      return { script: found.script, utility: found.utility, tree, complete: builder.complete };
  }
  return { script: found.script, utility: found.utility, tree, complete: false };
}
