import { strongest } from "../regret/candidate.ts";
import type { Shard } from "../simulation/markets.ts";
import { mergeProfiles, type ProfileTally } from "../tallies/profile-tally.ts";
import type { Analysis, ProfileStudy } from "./analysis.ts";
import { gainsArePlain, sparseSearchFor } from "./sparse-search.ts";
import { truthfulStudy } from "./truthful-study.ts";

/**
 * Edge cases make V8 compile the engine again, so they come late; but not last, or the other workers would wait for them.
 * Under `--runs` they get what is left.
 */
const BEFORE_EDGES = 7 / 8;

/** Adds markets to a study. */
export class ProfileSampler {
  private readonly analysis: Analysis;
  private readonly study: ProfileStudy;
  /** Of searching one market. */
  readonly cost: number;
  readonly #rounds: number | undefined;
  #beforeSparse: ProfileStudy | undefined;

  constructor(analysis: Analysis, study: ProfileStudy) {
    const { plan } = analysis;
    this.analysis = analysis;
    this.study = study;
    this.cost = plan.searchCost(study.claim, study.groups);
    this.#rounds = study.claim.dominance && plan.exact ? plan.rounds(this.cost) : undefined;
  }

  async upTo(markets: number, edges = 0): Promise<void> {
    const { analysis, study } = this;
    const edgeShards = analysis.edgeShards(edges, this.cost, analysis.plan.searchCoins);
    const sampled = this.#shards(study.markets, markets);
    const before = analysis.plan.options.runs ? sampled.length : Math.ceil(BEFORE_EDGES * sampled.length);
    await this.#absorb(sampled.toSpliced(before, 0, ...edgeShards));
    // It may have met a gain so large that those which it missed would matter.
    if (!study.sparse || gainsArePlain(analysis.plan, study.tallies, study.sparse.from)) return;
    Object.assign(study, this.#beforeSparse, { sparse: undefined });
    await this.upTo(markets);
  }

  /** Further markets get the sparse search, if that does as well in those so far. */
  async trySparse(): Promise<void> {
    const { study } = this;
    this.#beforeSparse = { ...study, history: [...study.history] };
    study.sparse = await sparseSearchFor(this.analysis.plan, study, (sparse) =>
      this.#search(this.#shards(0, study.markets), sparse),
    );
  }

  #shards(from: number, to: number): Shard[] {
    const { analysis, study, cost } = this;
    return study.recurs
      ? analysis.recurringShards({ from, to }, cost * (study.depth === "quick" ? 1 : 4))
      : analysis.shards({ from, to }, cost * (this.#rounds ?? 1), analysis.plan.searchCoins, true);
  }

  async #search(shards: Shard[], sparse = this.study.sparse): Promise<ProfileTally[][]> {
    const { claim, groups, depth, finePoints } = this.study;
    const rounds = this.#rounds;
    const truthful = truthfulStudy(this.analysis);
    const outputs = await this.analysis.run(
      "profiles",
      shards.map((shard) => ({
        ...shard,
        claim: claim.name,
        groups,
        depth: rounds ? "quick" : sparse ? "sparse" : depth,
        outdone: sparse?.outdone,
        finePoints,
        rounds,
        coins: this.analysis.plan.pilot.coins,
        wanted: truthful.wantedIn(shard),
      })),
    );
    for (const [i, output] of outputs.entries())
      if (output.truthful) truthful.absorb(output.truthful, shards[i].to);
    return outputs.map((output) => output.groups);
  }

  async #absorb(shards: Shard[]): Promise<void> {
    const { study } = this;
    const { plan } = this.analysis;
    // One by one, so that all is not lost with the shard in which the runs end.
    if (plan.options.runs && shards.length > 1) {
      for (const shard of shards) await this.#absorb([shard]);
      return;
    }
    for (const [i, tallies] of (await this.#search(shards)).entries()) {
      study.tallies = study.tallies.map((tally, group) => mergeProfiles(tally, tallies[group]));
      const { source, to } = shards[i];
      if (source.kind === "edges") continue;
      const found = tallies.flatMap(({ candidates }) => candidates);
      [study.typical] = strongest(study.typical ? [study.typical, ...found] : found, 1);
      // Its markets are not all counted until its last profile is.
      if (source.drawn && to < (plan.pilot.profiles ?? 0)) continue;
      study.markets = source.drawn?.to ?? to;
      const regrets = study.tallies.map(({ regret, hindsight }) => ({ regret, hindsight }));
      study.history.push({ markets: study.markets, regrets });
    }
  }
}
