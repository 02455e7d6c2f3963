import type { World } from "../../play/worlds.ts";
import { walk } from "../../search/decision-problem.ts";
import type { Simulator } from "./simulator.ts";

/** Measures usual play, market by market. Several can share one walk of a market's coins. */
export interface Watcher {
  begin(world: World, position: number): void;
  /** The outcome is in the game's ledger. */
  afterRun(chance: number): void;
  end(): void;
}

export function playWatched(
  { game, limits }: Simulator,
  world: World,
  position: number,
  watcher: Watcher,
): void {
  watcher.begin(world, position);
  game.setTypes(world.profile);
  walk(game, world, limits, (chance) => watcher.afterRun(chance));
  watcher.end();
}
