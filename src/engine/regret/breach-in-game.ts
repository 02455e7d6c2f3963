// From a breach in the whole game to types and scripts that replay it.
import { groupBy } from "../../common/group-by.ts";
import { firstItems } from "../../market/bundle.ts";
import { randomStream } from "../../numerics/random.ts";
import type { Claim } from "../../play/mechanism.ts";
import type { Evidence, Rivals } from "../../results/evidence.ts";
import { mostTemptingPlays } from "../../search/dominance.ts";
import { type GameTree, pathTo, type Question } from "../../search/game-tree.ts";
import { ruleOf } from "../../search/information-set.ts";
import { widestContrast } from "../../search/obviousness.ts";
import { type Script, TRUTH, withRules } from "../../search/script.ts";
import { TypeInGame } from "../../search/type-in-game.ts";
import type { Simulator } from "../simulation/simulator.ts";

type Answers = readonly [Question, number][];

const TYPES_COMPARED = 16;

/** Her worst breach, and how to make evidence of it. */
export function breachOf(simulator: Simulator, tree: GameTree, claim: Claim, her: TypeInGame) {
  const { allowance } = simulator.prepared;
  const { agent } = her;
  if (simulator.property(claim).dominance === "expected") {
    const plays = mostTemptingPlays(
      tree,
      her,
      allowance.noise(allowance.roundingAt([her.type])),
      simulator.limits,
    );
    const evidence = (): Evidence => {
      const { types, scriptsFor } = withTypes(simulator, tree, her, plays?.answers ?? []);
      const { own, rivals } = scriptsFor(plays?.answers ?? []);
      return { claim, team: { agent, rivals }, types, moves: [own] };
    };
    return plays && { gain: plays.gain, evidence };
  }
  const contrast = widestContrast(tree, her);
  if (!contrast) return undefined;
  const evidence = (): Evidence => {
    const [first, second] = [pathTo(contrast.truthful), pathTo(contrast.deviating)];
    const { types, scriptsFor } = withTypes(simulator, tree, her, [...first.answers, ...second.answers]);
    const { own, rivals } = scriptsFor(second.answers);
    const team = { agent, rivals: scriptsFor(first.answers).rivals };
    return {
      claim,
      team,
      types,
      moves: [own],
      tosses: first.tosses,
      otherRun: { rivals, tosses: second.tosses },
    };
  };
  return { gain: contrast.gain, evidence };
}

/** Each rival gets the type that makes the fewest of her answers lies, and a script for those. */
function withTypes({ game, market }: Simulator, { turns }: GameTree, her: TypeInGame, all: Answers) {
  const random = randomStream(0);
  const liesOf = (one: TypeInGame, answers: Answers) =>
    answers.filter(([question, answer]) => question.agent === one.agent && one.truth(question) !== answer);
  const cast = market.agents.map(({ index, prior }) => {
    if (index === her.agent) return her;
    const types =
      prior.size <= TYPES_COMPARED
        ? prior.types().map(({ type }) => type)
        : firstItems(TYPES_COMPARED).map(() => prior.draw(random));
    return types
      .map((type) => new TypeInGame(game.players[index], type))
      .reduce((best, other) => (liesOf(other, all).length < liesOf(best, all).length ? other : best));
  });
  function scriptsFor(answers: Answers): { own: Script; rivals: Rivals } {
    const lies = groupBy(
      cast.flatMap((one) => liesOf(one, answers)),
      ([question]) => question.agent,
    );
    const scriptOf = (agent: number) =>
      withRules(
        TRUTH,
        (lies.get(agent) ?? []).map(([question, at]) => ruleOf(question, question.answers[at])),
        turns[agent],
      );
    const rivals = [...lies.keys()].filter((agent) => agent !== her.agent);
    return { own: scriptOf(her.agent), rivals: rivals.map((agent) => ({ agent, move: scriptOf(agent) })) };
  }
  return { types: cast.map(({ type }) => type), scriptsFor };
}
