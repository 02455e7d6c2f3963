// Li's test of obvious dominance, in the whole game.
import { spend } from "../common/effort.ts";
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
  const best = (node: GameNode): Ending | undefined =>
    node.children.reduce(
      (found, child) => higher(found, best(child)),
      node.outcome && her.canAfford(node.outcome) ? endingAt(node) : undefined,
    );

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
