// Li's test of obvious dominance, in the whole game.
import { spend } from "../common/effort.ts";
import { mix } from "../numerics/random.ts";
import type { GameNode, GameTree, Question } from "./game-tree.ts";
import type { TypeInGame } from "./type-in-game.ts";

interface Ending {
  leaf: GameNode;
  utility: number;
}

export interface Contrast {
  gain: number;
  truthful: GameNode;
  deviating: GameNode;
}

const higher = (first?: Ending, second?: Ending) =>
  second && (!first || second.utility > first.utility) ? second : first;
const lower = (first?: Ending, second?: Ending) =>
  second && (!first || second.utility < first.utility) ? second : first;

/** Where she may first leave the truth: the most by which a deviation's best ending beats the truth's worst. */
export function widestContrast({ nodes }: GameTree, her: TypeInGame): Contrast | undefined {
  const questions = new Map<Question, { worst?: Ending; best?: Ending }>();
  const endingAt = (leaf: GameNode) => leaf.outcome && { leaf, utility: her.utility(leaf.outcome) };
  const closed = closedNodes(nodes, her);
  const best = (node: GameNode): Ending | undefined =>
    closed.has(node)
      ? undefined
      : node.children.reduce((found, child) => higher(found, best(child)), endingAt(node));

  function worst(node: GameNode): Ending | undefined {
    const { question, children } = node;
    if (question?.agent !== her.agent)
      return children.reduce((found, child) => lower(found, worst(child)), endingAt(node));
    const truth = children[her.truth(question)];
    const own = worst(truth);
    const known = questions.get(question);
    questions.set(question, {
      worst: lower(known?.worst, own),
      best: children.reduce(
        (found, child) => (child === truth ? found : higher(found, best(child))),
        known?.best,
      ),
    });
    return own;
  }

  worst(nodes[0]);
  spend(80 * nodes.length);
  let widest: Contrast | undefined;
  for (const ends of questions.values()) {
    if (!ends.worst || !ends.best) continue;
    const gain = ends.best.utility - ends.worst.utility;
    if (gain > (widest?.gain ?? 0)) widest = { gain, truthful: ends.worst.leaf, deviating: ends.best.leaf };
  }
  return widest;
}

/**
 * The nodes that no deviation of hers may lead to. She cannot see the coins, so an answer that is refused, or takes
 * her past her budget, under one of them is closed under all, as long as her rivals have said the same.
 */
function closedNodes(nodes: readonly GameNode[], her: TypeInGame): Set<GameNode> {
  const closed = new Set<GameNode>();
  const isClosed = (node: GameNode) => closed.has(node);
  for (let id = nodes.length - 1; id >= 0; id--) {
    const { children, question, outcome } = nodes[id];
    const endsBadly = children.length === 0 && !(outcome && her.canAfford(outcome));
    if (endsBadly || (closed.size > 0 && (question ? children.every(isClosed) : children.some(isClosed))))
      closed.add(nodes[id]);
  }
  if (closed.size === 0) return closed;

  const keys = new Map<Question, number>();
  const said = new Float64Array(nodes.length);
  for (const { id, question, children } of nodes) {
    if (question && !keys.has(question)) keys.set(question, keys.size);
    for (const [answer, child] of children.entries())
      said[child.id] = question ? mix(mix(said[id], keys.get(question) ?? 0), answer) : said[id];
  }
  const answered = nodes.filter(({ parent }) => parent?.question?.agent === her.agent);
  const barred = new Set(answered.filter(isClosed).map(({ id }) => said[id]));
  for (const node of answered) if (barred.has(said[node.id])) closed.add(node);
  spend(200 * nodes.length);
  return closed;
}
