import { Slots } from "../../common/slots.ts";
import type { Job } from "../job.ts";
import { Pool, type PoolOptions } from "../pool/pool.ts";

/** A worker's pool, which can drop what it is doing. Neither a dropped job nor a failed pool gives a reply. */
export class Threads {
  readonly #pool: Pool;
  readonly #slots: Slots;
  #closed = false;
  /** Set if the pool itself has failed. */
  failure: unknown;

  constructor(options: PoolOptions) {
    this.#pool = new Pool(options);
    this.#slots = new Slots(this.#pool.width);
  }

  get width(): number {
    return this.#pool.width;
  }

  run(job: Job): Promise<string> {
    return new Promise((deliver) =>
      this.#slots.use(async () => {
        if (this.#closed) return;
        try {
          const reply = await this.#pool.run(job);
          if (!this.#closed) deliver(reply);
        } catch (error) {
          this.failure ??= error;
        }
      }),
    );
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.#pool.close();
  }
}
