// The whole game: every legal answer of every agent, under every coin. Outcomes follow from answers and never
// from types, so one tree serves all of them.
import { spend } from "../common/effort.ts";
import { type Holding, keyOfHolding } from "../market/holding.ts";
import { mix } from "../numerics/random.ts";
import { TooManyBranches } from "../play/branches.ts";
import type { Game } from "../play/game.ts";
import type { Player } from "../play/player.ts";
import { type Answer, isSelection, type Query } from "../play/query.ts";
import type { Exchange, View } from "../play/strategy.ts";
import { sampledWorld } from "../play/worlds.ts";
import { type Limits, walk } from "./decision-problem.ts";
import { DEPTHS } from "./depth.ts";
import { everyAnswer } from "./legal-answers.ts";
import { ScriptedPlay, TRUTH, type Turn, type Turns } from "./script.ts";

/** An information set: what an agent has seen and said, and the query now put to her. */
export interface Question {
  agent: number;
  history: Exchange[];
  query: Query;
  answers: Answer[];
}

export interface GameNode {
  /** Its place in `GameTree.nodes`, which is after its parent's. */
  id: number;
  parent: GameNode | undefined;
  /** By answer, or by how a coin falls. */
  children: GameNode[];
  /** Absent at a coin and at a leaf. */
  question: Question | undefined;
  /** At a leaf, unless the mechanism refused. */
  outcome: { chance: number; holds: Holding[]; pays: Float64Array } | undefined;
}

export interface GameTree {
  nodes: GameNode[];
  /** By agent. */
  turns: Turns[];
}

/** Two agents who never leave a clock would keep it going for ever. */
const MOST_FORKS = 1024;

class Explorer extends ScriptedPlay {
  private readonly game: Game;
  private readonly player: Player;
  /** The current run's questions, by their place among its forks. */
  private readonly asked: Question[];
  readonly #questions = new Map<number, Question>();
  #path = 0;

  constructor(game: Game, player: Player, asked: Question[]) {
    super(TRUTH);
    this.game = game;
    this.player = player;
    this.asked = asked;
  }

  protected override isRuled(): boolean {
    return true;
  }

  protected override review({ key, query }: Turn, { history }: View): Answer {
    const { market, branches } = this.game;
    const { agent } = this.player;
    if (history.length === 0) this.#path = 0;
    let question = this.#questions.get(mix(key, this.#path));
    if (!question) {
      const answers = everyAnswer(market, agent, query, DEPTHS.complete);
      if (!answers || branches.depth > MOST_FORKS)
        throw new TooManyBranches("the answers are too many to list");
      question = { agent: agent.index, history: [...history], query, answers };
      this.#questions.set(mix(key, this.#path), question);
      spend(1000 + 20 * history.length);
    }
    this.asked[branches.depth] = question;
    const taken = branches.fork(question.answers.length);
    this.#path = mix(this.#path, taken);
    spend(300);
    return question.answers[taken];
  }
}

/** Throws `TooManyBranches` where it is too large. */
export function gameTree(game: Game, limits: Limits): GameTree {
  const { players, ledger, market } = game;
  const asked: Question[] = [];
  const explorers = players.map((player) => new Explorer(game, player, asked));
  const nodes: GameNode[] = [];
  const nodeUnder = (parent?: GameNode) =>
    nodes[
      nodes.push({ id: nodes.length, parent, children: [], question: undefined, outcome: undefined }) - 1
    ];
  const root = nodeUnder();
  const bundles = new Map<string, Holding>();
  const outcomes = new Map<string, GameNode["outcome"]>();
  // Most leaves end as some other does, and share its record.
  function outcomeNow(chance: number): GameNode["outcome"] {
    const held = ledger.divided
      ? players.map((_, agent) => keyOfHolding(ledger.holding(agent))).join(";")
      : ledger.holders.join();
    const key = `${chance} ${held} ${ledger.payments.join()}`;
    if (!outcomes.has(key)) {
      const holds = players.map((_, agent) => shared(bundles, ledger.holding(agent)));
      outcomes.set(key, { chance, holds, pays: ledger.payments.slice() });
    }
    return outcomes.get(key);
  }

  // An agent who never deviates answers by her type, so there is one tree only if she has one type.
  if (market.agents.some(({ strategic, prior }) => strategic === false && prior.size > 1))
    throw new TooManyBranches("an agent who is not strategic has several types");
  const world = sampledWorld(market, 0, 0, "every");
  game.setTypes(world.profile);
  try {
    for (const [agent, explorer] of explorers.entries())
      if (market.agents[agent].strategic !== false) game.adopt(agent, explorer);
    walk(game, world, limits, (chance) => {
      let node = root;
      for (const [depth, [taken]] of game.branches.path().entries()) {
        node.question = asked[depth];
        node.children[taken] ??= nodeUnder(node);
        node = node.children[taken];
      }
      // Sealed bids multiply, so one run shows when they are hopeless.
      const numbers = asked.reduce(
        (count, { query, answers }) => (isSelection(query) ? count : count * answers.length),
        1,
      );
      if (numbers > limits.leaves) throw new TooManyBranches("the bids are too many to list");
      asked.length = 0;
      if (!game.refused) node.outcome = outcomeNow(chance);
      spend(600 + 100 * players.length);
    });
  } finally {
    for (const agent of players.keys()) game.adopt(agent, undefined);
  }
  return { nodes, turns: explorers.map(({ turns }) => turns) };
}

function shared(known: Map<string, Holding>, holding: Holding): Holding {
  const key = keyOfHolding(holding);
  if (!known.has(key)) known.set(key, holding);
  return known.get(key) ?? holding;
}

/** The answers and the coins that lead to a node. */
export function pathTo(end: GameNode): { answers: [Question, number][]; tosses: [number, number][] } {
  const path: ReturnType<typeof pathTo> = { answers: [], tosses: [] };
  for (let node = end; node.parent; node = node.parent) {
    const { question, children } = node.parent;
    if (question) path.answers.unshift([question, children.indexOf(node)]);
    else path.tosses.unshift([children.indexOf(node), children.length]);
  }
  return path;
}
