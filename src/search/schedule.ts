// A best response for all her types at once: each number that she says is a step function of its true value.

import { quantileSorted } from "simple-statistics";
import { effortSpent, spend } from "../common/effort.ts";
import { groupBy } from "../common/group-by.ts";
import { firstItems } from "../market/bundle.ts";
import { type Agent, scopeWorth } from "../market/market.ts";
import { legalAmount } from "../market/reports.ts";
import { inDescendingOrder, Valuation, type ValuationSpec } from "../market/valuation.ts";
import { firstAtLeast, sortedDistinct, withNumber } from "../numerics/series.ts";
import type { World } from "../play/worlds.ts";
import { DecisionProblem } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import { upperEnvelope } from "./envelope.ts";
import { landmarksAround, rivalAmounts } from "./landmarks.ts";
import { withTotal } from "./report-space.ts";
import { type Lead, type Script, TRUTH, withBid, withReport } from "./script.ts";
import { type Plainness, Settling } from "./settling.ts";
import { type Coordinate, type Population, type SweepPlan, sweep } from "./sweep.ts";
import type { Lines } from "./trace.ts";

/** `answers[i]` is said from her own number `from[i]` upwards. */
interface Steps {
  from: number[];
  answers: number[];
}

export interface Schedule {
  query: "bid" | "report";
  /** By `shapeOf` her type, and then by the position of the number. */
  steps: Record<string, Steps[]>;
}

/** Markets to learn from, and how many bands of her own number they can fill. */
export interface WorldPool {
  worlds: readonly World[];
  bands: number;
}

const SAMPLE = 256;
const GRID = 256;
const QUANTILES = 48;
const MOST_SHAPES = 4;
const MOST_NUMBERS = 64;
/** The fine sweep: its points, how many on either side each is compared with, and the leads that it gives. */
const FINE = { grid: 2048, reach: 16, worlds: 32, leads: 4 };

export function shapeOf({ kind, numbers }: ValuationSpec): string {
  return `${kind} ${numbers.length}`;
}

export function scheduled({ query, steps }: Schedule, given: Valuation, agent: Agent): Script | undefined {
  const type = inDescendingOrder(given);
  const own = steps[query === "bid" ? query : shapeOf(type)];
  if (!own) return undefined;
  const answer = (amount: number, position: number) => {
    if (!own[position]) return amount;
    const { from, answers } = own[position];
    return answers[Math.max(0, firstAtLeast(from, amount) - 1)] ?? amount;
  };
  return query === "bid"
    ? withBid(TRUTH, answer(scopeWorth(agent, type), 0))
    : withReport(TRUTH, type.map(answer));
}

/** Learns a schedule from sweeps over many markets, and finds the types whose truthful report stands out as poor. */
export class ScheduleSearch {
  private readonly population: Population;
  private readonly search: SearchSettings;
  readonly schedule: Schedule;
  private readonly sample: World[];
  private readonly coordinates: (Coordinate & { shape: string; position: number })[];

  constructor(population: Population, query: Schedule["query"], search: SearchSettings, effort: number) {
    this.population = population;
    this.search = search;
    const start = effortSpent();
    this.schedule = { query, steps: {} };
    this.sample = [];
    while (this.sample.length < SAMPLE && (this.sample.length < 16 || effortSpent() - start < effort))
      this.sample.push(population.worldAt(this.sample.length));
    this.coordinates = query === "bid" ? [this.bidCoordinate()] : this.reportCoordinates();
  }

  /**
   * `known` amounts have gained somewhere, and are played in every market, however narrow their window.
   * With a `pool`, her own number says something of the rest, so each band of it is swept on its own worlds.
   * Returns whether it stopped early, on a gain of that `plainness`.
   */
  learn(effort: number, known: readonly number[], pool?: WorldPool, plainness?: Plainness): boolean {
    const { coordinates, schedule, population, search } = this;
    let settling: Settling | undefined;
    // With several numbers, a second pass fits each to what the first made of the rest.
    for (const share of coordinates.length > 1 ? [0.2, 0.8] : [1]) {
      for (const coordinate of coordinates) {
        const own = this.ownNumbers(coordinate);
        const amounts = sortedDistinct(
          [...this.amountsFor(own), ...known].map((amount) =>
            legalAmount(population.game.market.reports, amount),
          ),
        );
        const played = [...known, 1.1 * own[own.length - 1]].map((amount) =>
          Math.min(amounts.length - 1, firstAtLeast(amounts, amount)),
        );
        if (plainness && !pool && coordinates.length === 1)
          settling = new Settling(
            amounts,
            spread(own).map((amount) => legalAmount(population.game.market.reports, amount)),
            plainness,
          );
        const plan = {
          isSettled: (lines: Lines) => settling?.note(lines) ?? false,
          amounts,
          played,
          through: this.span(own),
          effort: (share * effort) / coordinates.length,
          mostWorlds: 2 ** 20,
        };
        schedule.steps[coordinate.shape] ??= [];
        schedule.steps[coordinate.shape][coordinate.position] = pool
          ? this.stepsByBand(coordinate, plan, pool.worlds, pool.bands)
          : bestSteps(sweep(population, coordinate, plan, search.random), amounts);
      }
    }
    return settling?.settled ?? false;
  }

  private stepsByBand(coordinate: Coordinate, plan: SweepPlan, pool: readonly World[], count: number): Steps {
    const { population, search } = this;
    const ownIn = ({ profile }: World) => coordinate.own(profile[population.agent]) ?? -1;
    const ascending = pool
      .map(ownIn)
      .filter((own) => own >= 0)
      .sort((a, b) => a - b);
    const edges = sortedDistinct([
      0,
      ...firstItems(count)
        .map((band) => ascending[Math.floor((band * ascending.length) / count)] ?? 0)
        .slice(1),
    ]);
    const steps: Steps = { from: [], answers: [] };
    for (const [band, low] of edges.entries()) {
      const high = edges[band + 1] ?? Infinity;
      const worlds = pool.filter((world) => ownIn(world) >= low && ownIn(world) < high);
      if (worlds.length === 0) continue;
      const part = { ...plan, effort: plan.effort / edges.length, mostWorlds: worlds.length };
      const { from, answers } = bestSteps(
        sweep({ ...population, worldAt: (at) => worlds[at] }, coordinate, part, search.random),
        plan.amounts,
      );
      for (const [at, start] of from.entries()) {
        if (start >= high || (from[at + 1] ?? Infinity) <= low) continue;
        // A step starts just above its `from`, and the band at `low` itself.
        steps.from.push(Math.max(start, low * (1 - 1e-12)));
        steps.answers.push(answers[at]);
      }
    }
    return steps;
  }

  /** Where only a narrow window of her types is ill served, their neighbours' reports do markedly better. */
  narrowWindows(effort: number, runCost: number): Lead[] {
    const { coordinates, population, search } = this;
    const plays = effort / runCost / coordinates.length;
    const count = Math.floor(Math.max(4 * FINE.reach, Math.min(FINE.grid, plays / 8)));
    const leads = coordinates.flatMap((coordinate) => {
      const own = this.ownNumbers(coordinate);
      const [low, high, offset] = [own[0], own[own.length - 1], search.random()];
      const base = this.types().find((type) => coordinate.own(type) !== undefined);
      if (low === high || !base) return [];
      // A little past both ends, since the sample does not quite reach those of her range.
      const amounts = firstItems(count)
        .map((at) => low + (high - low) * ((1.02 * (at + offset)) / count - 0.01))
        .filter((amount) => amount >= 0);
      const plan = {
        amounts,
        played: [...amounts.keys()],
        through: this.span(own),
        effort: effort / coordinates.length,
        mostWorlds: FINE.worlds,
      };
      return dips(sweep(population, coordinate, plan, search.random), amounts).map(
        ({ at, better, depth }) => {
          const type = coordinate.typeWith(base, amounts[at]);
          return { type, depth, script: coordinate.script(type, amounts[better]) };
        },
      );
    });
    const { prior } = this.agent;
    return leads
      .filter(({ type }) => prior.sourceOf(type))
      .sort((a, b) => b.depth - a.depth)
      .slice(0, FINE.leads);
  }

  private get agent(): Agent {
    return this.population.game.market.agents[this.population.agent];
  }

  private types(): Valuation[] {
    return this.sample.map(({ profile }) => profile[this.population.agent]);
  }

  private bidCoordinate() {
    const { agent } = this;
    return {
      shape: "bid",
      position: 0,
      own: (type: Valuation) => scopeWorth(agent, type),
      typeWith: (type: Valuation, own: number) => withTotal(type, agent, own),
      script: (_: Valuation, bid: number) => withBid(TRUTH, bid),
    };
  }

  private reportCoordinates() {
    const common = [...groupBy(this.types(), shapeOf)].sort((a, b) => b[1].length - a[1].length);
    return common.slice(0, MOST_SHAPES).flatMap(([shape, [{ numbers }]]) =>
      firstItems(numbers.length <= MOST_NUMBERS ? numbers.length : 0).map((position) => ({
        shape,
        position,
        own: (type: Valuation) =>
          shapeOf(type) === shape ? inDescendingOrder(type).numbers[position] : undefined,
        typeWith: (type: Valuation, own: number) =>
          inDescendingOrder(type).map((amount, at) => (at === position ? own : amount)),
        script: (type: Valuation, amount: number) => {
          const {
            kind,
            bundles,
            numbers: said,
          } = scheduled(this.schedule, type, this.agent)?.report ?? inDescendingOrder(type);
          return withReport(TRUTH, new Valuation(kind, bundles, withNumber(said, position, amount)));
        },
      })),
    );
  }

  private ownNumbers({ own }: Coordinate): number[] {
    return this.types()
      .flatMap((type) => own(type) ?? [])
      .sort((a, b) => a - b);
  }

  private span(own: number[]): [number, number] {
    const [low, high] =
      quantileSorted(own, 0.1) < quantileSorted(own, 0.9)
        ? [0.1, 0.9].map((share) => quantileSorted(own, share))
        : [own[0], own[0] + this.population.game.market.scale / 100];
    return [low, high];
  }

  /** An even grid, with more points where her own and her rivals' values lie, and either side of their atoms. */
  private amountsFor(own: number[]): number[] {
    const { game, agent, limits } = this.population;
    const { scale, tolerance } = game.market;
    const rivals = sortedDistinct(
      rivalAmounts(new DecisionProblem(game, agent, this.sample, limits), this.search.prices),
    );
    const top = 1.25 * (own[own.length - 1] || scale);
    return [
      ...firstItems(GRID).map((at) => (top * at) / GRID),
      ...firstItems(QUANTILES).map((at) => (2 * scale * (at + 1)) / QUANTILES),
      ...spread(own),
      ...(rivals.length <= QUANTILES
        ? landmarksAround(rivals, tolerance, game.market.reports)
        : spread(rivals)),
    ];
  }
}

function spread(ascending: readonly number[]): number[] {
  return firstItems(QUANTILES).map(
    (at) => ascending[Math.floor(((at + 0.5) * ascending.length) / QUANTILES)],
  );
}

function bestSteps(lines: Lines, amounts: readonly number[]): Steps {
  const { from, kept } = upperEnvelope(lines);
  return { from, answers: kept.map((line) => amounts[line]) };
}

/** The reports that serve their own type worst against one nearby, no two of them close together. */
function dips({ slopes, intercepts }: Lines, amounts: readonly number[]) {
  const found = amounts.map((own, at) => {
    const utility = (line: number) => slopes[line] * own + intercepts[line];
    let better = at;
    for (let near = Math.max(0, at - FINE.reach); near <= at + FINE.reach && near < amounts.length; near++)
      if (utility(near) > utility(better)) better = near;
    return { at, better, depth: utility(better) - utility(at) };
  });
  spend(found.length * 10 * FINE.reach);
  const deepest: typeof found = [];
  for (const dip of found.sort((a, b) => b.depth - a.depth)) {
    if (dip.depth <= 0 || deepest.length === FINE.leads) break;
    if (deepest.every(({ at }) => Math.abs(at - dip.at) > FINE.reach)) deepest.push(dip);
  }
  return deepest;
}
