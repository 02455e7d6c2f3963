// The most that a type gains against any play of her rivals, by branch and bound over the whole game. A rival
// must give one answer at an information set, whether the truth or the deviation led there, and under any coins.
import { spend } from "../common/effort.ts";
import { groupBy } from "../common/group-by.ts";
import { TooManyBranches } from "../play/branches.ts";
import { checkDeadline, type Limits } from "./decision-problem.ts";
import type { GameNode, GameTree, Question } from "./game-tree.ts";
import type { TypeInGame } from "./type-in-game.ts";

/** A node, and which of her two plays reach it. */
interface Reached {
  node: GameNode;
  by: "both" | "deviation" | "truth";
}

export interface Plays {
  gain: number;
  /** Her deviation's answers and her rivals', wherever either play leads. */
  answers: [Question, number][];
}

const MOST_ANSWERS = 1500;

/** Undefined unless it gains more than `noise`. Throws `TooManyBranches` at the deadline. */
export function mostTemptingPlays(
  tree: GameTree,
  her: TypeInGame,
  noise: number,
  limits: Limits,
): Plays | undefined {
  return new DominanceSearch(tree, her, noise, limits).best([{ node: tree.nodes[0], by: "both" }], 0);
}

/** For each node: the most that it can add to her gain, if each answer below could be chosen on its own. */
function boundsFor({ nodes }: GameTree, her: TypeInGame): Record<Reached["by"], Float64Array> {
  const [both, deviation, truth] = [0, 1, 2].map(() => new Float64Array(nodes.length));
  for (let id = nodes.length - 1; id >= 0; id--) {
    const { children, question, outcome } = nodes[id];
    if (outcome) {
      truth[id] = -outcome.chance * her.utility(outcome);
      deviation[id] = her.canAfford(outcome) ? -truth[id] : -Infinity;
      continue;
    }
    const isCoin = !question && children.length > 0;
    for (const bounds of [both, deviation, truth]) {
      let total = isCoin ? 0 : -Infinity;
      for (const child of children)
        total = isCoin ? total + bounds[child.id] : Math.max(total, bounds[child.id]);
      bounds[id] = total;
    }
    if (question?.agent !== her.agent) continue;
    const honest = children[her.truth(question)].id;
    truth[id] = truth[honest];
    both[id] = both[honest];
    for (const child of children)
      if (child.id !== honest) both[id] = Math.max(both[id], deviation[child.id] + truth[honest]);
  }
  spend(80 * nodes.length);
  return { both, deviation, truth };
}

class DominanceSearch {
  private readonly her: TypeInGame;
  private readonly noise: number;
  private readonly limits: Limits;
  private readonly bounds: ReturnType<typeof boundsFor>;
  private readonly given = new Map<Question, number>();

  constructor(tree: GameTree, her: TypeInGame, noise: number, limits: Limits) {
    this.her = her;
    this.noise = noise;
    this.limits = limits;
    this.bounds = boundsFor(tree, her);
  }

  /** The best answers below these nodes, if they add more than `floor`. */
  best(reached: readonly Reached[], floor: number): Plays | undefined {
    checkDeadline(this.limits);
    if (this.given.size > MOST_ANSWERS) throw new TooManyBranches("her rivals have too many ways to play");
    const ends = reached.flatMap((one) => this.advanced(one));
    let most = this.bound(ends);
    if (most <= floor + this.noise) return undefined;
    const plays: Plays = { gain: most, answers: [] };
    for (const part of this.independentParts(ends.filter(({ node }) => node.question))) {
      const rest = most - this.bound(part);
      const found = this.branch(part, floor - rest);
      if (!found) return undefined;
      most = rest + found.gain;
      plays.gain = most;
      plays.answers.push(...found.answers);
    }
    return plays;
  }

  /** Tries each answer to the question at which most of these nodes wait, the most promising first. */
  private branch(waiting: readonly Reached[], floor: number): Plays | undefined {
    const groups = [...groupBy(waiting, ({ node }) => node.question as Question)];
    const [question, here] = groups.reduce((most, group) =>
      group[1].length > most[1].length ? group : most,
    );
    const elsewhere = this.bound(waiting.filter(({ node }) => node.question !== question));
    const options = question.answers
      .map((_, answer) => ({
        answer,
        most: elsewhere + this.bound(here.flatMap((one) => this.answered(one, answer))),
      }))
      .filter(({ most }) => most > floor + this.noise)
      .sort((a, b) => b.most - a.most);
    let best: Plays | undefined;
    for (const { answer, most } of options) {
      if (most <= (best?.gain ?? floor) + this.noise) break;
      this.given.set(question, answer);
      const found = this.best(waiting, best?.gain ?? floor);
      this.given.delete(question);
      if (found) best = { gain: found.gain, answers: [[question, answer], ...found.answers] };
    }
    return best;
  }

  private bound(reached: readonly Reached[]): number {
    spend(100 + 30 * reached.length);
    return reached.reduce((sum, { node, by }) => sum + this.bounds[by][node.id], 0);
  }

  /** The leaves and the open questions that the answers so far lead to. */
  private advanced(one: Reached): Reached[] {
    const { question, children } = one.node;
    spend(100);
    if (!question)
      return children.length === 0 ? [one] : children.flatMap((node) => this.advanced({ node, by: one.by }));
    const answer = this.answerAt(one, question);
    return answer === undefined ? [one] : this.answered(one, answer).flatMap((next) => this.advanced(next));
  }

  private answerAt({ by }: Reached, question: Question): number | undefined {
    return by === "truth" && question.agent === this.her.agent
      ? this.her.truth(question)
      : this.given.get(question);
  }

  private answered({ node: { question, children }, by }: Reached, answer: number): Reached[] {
    const truth = by === "both" && question?.agent === this.her.agent ? this.her.truth(question) : answer;
    if (truth === answer) return [{ node: children[answer], by }];
    return [
      { node: children[answer], by: "deviation" },
      { node: children[truth], by: "truth" },
    ];
  }

  /** Nodes with no open question in common below them are searched apart, or their choices would multiply. */
  private independentParts(waiting: Reached[]): Reached[][] {
    if (waiting.length <= 2) return waiting.length > 0 ? [waiting] : [];
    const parts = waiting.map((_, at) => at);
    const partOf = (at: number): number => (parts[at] === at ? at : partOf(parts[at]));
    const firstMet = new Map<Question, number>();
    const link = (node: GameNode, at: number) => {
      const { question, children } = node;
      const answer = question && this.answerAt(waiting[at], question);
      spend(40);
      if (question && answer === undefined) {
        parts[partOf(at)] = partOf(firstMet.get(question) ?? at);
        firstMet.set(question, at);
      }
      // The truth may still go another way than a deviation's answer.
      const settled = answer !== undefined && question?.agent !== this.her.agent;
      for (const child of settled ? [children[answer]] : children) link(child, at);
    };
    for (const [at, { node }] of waiting.entries()) link(node, at);
    return [...groupBy(waiting.keys(), partOf).values()].map((part) => part.map((at) => waiting[at]));
  }
}
