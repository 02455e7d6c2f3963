// The copies of a market that users' code works on, and their resetting between calls.
import { isDeepStrictEqual } from "node:util";
import type { Bundle } from "../../../market/bundle.ts";
import type { DrawNumber } from "../../../market/formulas/formula-types.ts";
import type { Market } from "../../../market/market.ts";
import type { Prior } from "../../../market/prior.ts";
import type { ValuationSpec } from "../../../market/valuation.ts";
import type { Random } from "../../../numerics/random.ts";
import { deepCopy } from "./copies.ts";
import { type Copier, LazyCopy } from "./lazy-copy.ts";
import { objectsIn, type Restore, snapshotOf } from "./snapshot.ts";

const AGENT_LISTS = new Set(["agents", "buyers", "sellers"]);

/** What a call returned, and how to put the copies that it may refer to back as that call left them. */
export interface Prepared<Result> {
  result: Result;
  restore: Restore;
}

export class Workspace implements Copier {
  private readonly priors: Workspace | undefined;
  /** One copy of each source, so that an agent is the same object in every list. */
  readonly #bySource = new Map<object, LazyCopy>();
  readonly #copies: LazyCopy[] = [];
  #opened: LazyCopy[] = [];
  /** The data copied during `prepare`. */
  #made: WeakSet<object> | undefined;

  /** With `priors`, an agent has the same prior here as there. */
  constructor(priors?: Workspace) {
    this.priors = priors;
  }

  /** Whether every copy is still equal to its source. */
  get untouched(): boolean {
    return this.#copies.every((copy) => {
      const source = LazyCopy.sourceOf(copy) as unknown as Record<string, unknown>;
      const { written, deleted } = LazyCopy.changesTo(copy);
      const same = ([key, value]: [string, unknown]) => {
        if (!AGENT_LISTS.has(key) || !Array.isArray(value)) return isDeepStrictEqual(value, source[key]);
        const agents = source[key] as unknown[];
        return (
          value.length === agents.length && value.every((agent, i) => LazyCopy.sourceOf(agent) === agents[i])
        );
      };
      return deleted.length === 0 && written.every(same);
    });
  }

  /** For a call whose result lives on. It gets a whole copy of `data`, and takes lazy ones with `of`. */
  prepare<Data, Result>(data: Data, call: (own: Data) => Result): Prepared<Result> {
    this.reset();
    const made = new WeakSet<object>();
    this.#made = made;
    try {
      const own = this.data(data);
      const result = call(own);
      return { result, restore: this.#restoreFor(result, own, made) };
    } finally {
      this.#made = undefined;
    }
  }

  /** The one lazy copy of a market, an agent or the like. */
  of<Source extends object>(source: Source, Copy: CopyClass<Source> = LazyCopy): Source {
    let copy = this.#bySource.get(source);
    if (!copy) {
      copy = new Copy(source, this);
      this.#bySource.set(source, copy);
      this.#copies.push(copy);
    }
    return copy as Source;
  }

  /** A copy that is not handed out again. */
  another(market: Market): Market {
    return new LazyCopy(market, this) as unknown as Market;
  }

  data<Data>(data: Data): Data {
    return deepCopy(data, this.#made);
  }

  /** Undoes what users' code has done to these lazy copies. */
  reset(): void {
    if (this.#opened.length > 0) {
      for (const copy of this.#opened) LazyCopy.reset(copy);
      this.#opened = [];
    }
    for (const copy of this.#copies) LazyCopy.restoreKeys(copy);
  }

  sharedCopy(key: string, value: object): object | undefined {
    return key === "prior" ? (this.priors ?? this).of(value as Prior, OwnPrior) : undefined;
  }

  copyOfField(key: string, value: object): unknown {
    if (!AGENT_LISTS.has(key)) return this.data(value);
    const agents = (value as object[]).map((agent) => this.of(agent));
    this.#made?.add(agents);
    return agents;
  }

  opened(copy: LazyCopy): void {
    this.#opened.push(copy);
  }

  /** Only what the result can reach is checked, which for most states is nothing. Its own data is left alone. */
  #restoreFor(result: unknown, given: unknown, made: WeakSet<object>): Restore {
    const direct = objectsIn([result]);
    const changes = (direct.complete ? [] : this.#copies)
      .map((copy) => ({ copy, ...LazyCopy.changesTo(copy) }))
      .filter(({ written, deleted }) => written.length + deleted.length > 0);
    const { objects } = direct.complete ? direct : objectsIn([result, given, changes]);
    const snapshots = [...objects].filter((data) => made.has(data)).map(snapshotOf);
    const { complete } = direct;
    return () => {
      if (!complete) this.reset();
      for (const { copy, written, deleted } of changes) {
        for (const [key, value] of written) Reflect.set(copy, key, value);
        for (const key of deleted) Reflect.deleteProperty(copy, key);
      }
      for (const restore of snapshots) restore();
    };
  }
}

type CopyClass<Source> = new (source: Source, workspace: Workspace) => LazyCopy;

type MethodsOf<Class> = {
  [Key in keyof Class as Class[Key] extends (...inputs: never[]) => unknown ? Key : never]: Class[Key];
};

class OwnPrior extends LazyCopy implements MethodsOf<Prior> {
  readonly #prior: Prior;
  readonly #workspace: Workspace;

  constructor(prior: Prior, workspace: Workspace) {
    super(prior, workspace);
    this.#prior = prior;
    this.#workspace = workspace;
  }

  draw(random: Random) {
    return this.#workspace.data(this.#prior.draw(random));
  }

  typeOf(component: number, drawNumber: DrawNumber) {
    return this.#workspace.data(this.#prior.typeOf(component, (law) => drawNumber(deepCopy(law))));
  }

  types() {
    return this.#workspace.data(this.#prior.types());
  }

  sourceOf(type: ValuationSpec) {
    return this.#workspace.data(this.#prior.sourceOf(type));
  }

  lawOf(item: number) {
    return this.#workspace.data(this.#prior.lawOf(item));
  }

  mean(item: number) {
    return this.#prior.mean(item);
  }

  chanceAtMost(bundle: Bundle, amount: number) {
    return this.#prior.chanceAtMost(bundle, amount);
  }

  median(bundle?: Bundle) {
    return this.#prior.median(bundle);
  }
}
