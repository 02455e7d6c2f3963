// Ways for her rivals to play, where they are too many to try them all.
import { spend } from "../../common/effort.ts";
import { largestAmount } from "../../market/tolerance.ts";
import { pickFrom, type Random, shuffled } from "../../numerics/random.ts";
import type { Profile } from "../../play/game.ts";
import { QUERY_BITS, SELECTION_BITS } from "../../play/query.ts";
import type { Rivals } from "../../results/evidence.ts";
import { restart, widened } from "../../search/report-space.ts";
import type { Script } from "../../search/script.ts";
import type { Simulator } from "./simulator.ts";

/** How many rivals lie at once. */
const LIARS = [1, 2, 4, 16];
/** Of an erratic rival's answers. Two who always lied could keep a clock going for ever. */
const SHARES = [0.03, 0.1, 0.25, 0.5, 0.5];

/** The game must have been run, so that it is known what each rival is asked. */
export function drawRivals(simulator: Simulator, agent: number, profile: Profile, random: Random): Rivals {
  const { agents } = simulator.market;
  const others = agents.filter(({ index, strategic }) => index !== agent && strategic !== false);
  const liars = shuffled(others, random)
    .slice(0, pickFrom(LIARS, random))
    .sort((a, b) => a.index - b.index);
  spend(2000 * liars.length + 20 * agents.length);
  return liars.map(({ index }) => ({ agent: index, move: drawScript(simulator, index, profile, random) }));
}

/** She lies here and there, or else plays throughout like a type that the priors need not have. */
function drawScript({ game, market }: Simulator, rival: number, profile: Profile, random: Random): Script {
  const { asked, agent } = game.players[rival];
  const nearby = Math.max(market.leastAmount, largestAmount(profile));
  const scale = random() < 0.5 ? Math.min(market.scale, 2 * nearby) : market.scale;
  if (asked === 0 || random() < 0.6)
    return { erratic: { seed: Math.floor(random() * 2 ** 50), share: pickFrom(SHARES, random), scale } };
  const level = pickFrom([0, 2, 1.2 * random(), 1.2 * random(), 5 * random()], random) * scale;
  const type = profile[rival];
  const report = random() < 0.5 ? type.map(() => level) : restart(widened(type, agent), agent, scale, random);
  return {
    ...(asked & QUERY_BITS.bid && { bid: level }),
    ...(asked & QUERY_BITS.report && { report }),
    ...(asked & SELECTION_BITS && {
      margins: [{ amount: pickFrom([-1, 1], random) * (level || 2 * scale) }],
    }),
  };
}
