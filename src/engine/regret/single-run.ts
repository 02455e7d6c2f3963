import { EVERY_COIN } from "../../play/coins.ts";
import type { Game, Profile } from "../../play/game.ts";
import type { Deviation } from "../../play/strategy.ts";
import { type World, worldOf } from "../../play/worlds.ts";
import type { Evidence, Tosses } from "../../results/evidence.ts";
import { DecisionProblem } from "../../search/decision-problem.ts";
import type { RecordedPlay } from "../../search/recorded-play.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { rivalsOf } from "./teams.ts";

/** All that is out of her hands in one run. */
export type Run = NonNullable<Evidence["otherRun"]>;

export interface Situation {
  agent: number;
  profile: Profile;
  tilted?: true;
}

/** Sets the game up for the one run that these coins make. */
export function worldAt(game: Game, profile: Profile, tosses: Tosses, tilted?: true): World {
  game.setTypes(profile);
  if (typeof tosses === "number") return worldOf(profile, 1, tosses, tilted && "unweighted");
  game.branches.follow(tosses);
  return worldOf(profile, 1, EVERY_COIN);
}

/** Does some work while she and her rivals play as they do in this run. */
export function during<Result>(
  simulator: Simulator,
  { agent, profile, tilted }: Situation,
  { rivals, tosses }: Run,
  play: Deviation | undefined,
  work: (world: World, problem: DecisionProblem) => Result,
): Result {
  const { game, limits } = simulator;
  const world = worldAt(game, profile, tosses, tilted);
  const problem = new DecisionProblem(game, agent, [world], limits, { rivals: rivalsOf(simulator, rivals) });
  return problem.playing(play, () => work(world, problem));
}

/** Undefined if the mechanism refuses, or a lie takes her past her budget. */
export function utilityIn(
  simulator: Simulator,
  situation: Situation,
  run: Run,
  play: RecordedPlay,
): number | undefined {
  const { game } = simulator;
  const { agent, profile } = situation;
  return during(simulator, situation, run, play, (world, problem) => {
    game.run(world.coins, world);
    const closed = game.refused || (play.lies.size > 0 && problem.isClosed());
    return closed ? undefined : game.ledger.worth(agent, profile[agent]) - game.ledger.payments[agent];
  });
}
