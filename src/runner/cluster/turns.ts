/** Lets pieces of work go on together, except for those that must go alone. First come, first served. */
export class Turns {
  readonly #unfinished = new Set<Promise<unknown>>();
  #lastAlone: Promise<unknown> = Promise.resolve();

  together<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#track(this.#lastAlone.then(work));
  }

  alone<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#track(Promise.allSettled(this.#unfinished).then(work));
    this.#lastAlone = Promise.allSettled([result]);
    return result;
  }

  #track<Result>(result: Promise<Result>): Promise<Result> {
    this.#unfinished.add(result);
    return result.finally(() => this.#unfinished.delete(result));
  }
}
