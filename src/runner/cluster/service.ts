import { hostname } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { messageOf } from "../../common/errors.ts";
import { parsedOrNothing } from "../../common/json.ts";
import { countOf } from "../../common/wording.ts";
import { literalRelease, sameRelease } from "../identity/release.ts";
import type { Job } from "../job.ts";
import { Pool, type PoolOptions } from "../pool/pool.ts";
import { Consumer } from "./consumer.ts";
import { type Link, newId } from "./link.ts";
import type { Permits } from "./permits.ts";
import { BEAT, offerSchema, type Presence, WORKER_LEASE } from "./protocol.ts";

interface ServiceOptions extends PoolOptions {
  permits: Permits;
  say(message: string): void;
}

interface Answer {
  refusal?: string;
  consumer?: Consumer;
}

/** What `deviations worker` does: it answers each run's offers, and works on those that it accepts. */
export class Service {
  readonly #id = newId();
  readonly #name = `${hostname()}:${process.pid}`;
  readonly #installed = literalRelease();
  readonly #link: Link;
  readonly #options: ServiceOptions;
  readonly #answers = new Map<string, Answer>();
  #pool: Pool;
  #poolFailure: unknown;

  constructor(link: Link, options: ServiceOptions) {
    this.#link = link;
    this.#options = options;
    this.#pool = new Pool(options);
  }

  /** Resolves when told to stop. Rejects if Redis or the pool fails. */
  async serve(stop: AbortSignal): Promise<void> {
    try {
      await this.#announce();
      const threads = countOf(this.#pool.width, "thread");
      this.#options.say(`Worker ${this.#name} is ready, with ${threads}, on Redis at ${this.#link.label}.`);
      while (!stop.aborted) {
        await this.#beat();
        await delay(BEAT);
      }
    } finally {
      const leaving = [...this.#answers.values()].map(async ({ consumer }) => consumer?.close());
      const closing = this.#pool.close();
      await this.#link.closeAfter([...leaving, this.#link.remove("workers", this.#id)]);
      await closing;
    }
  }

  async #beat(): Promise<void> {
    if (this.#poolFailure) throw this.#poolFailure;
    const offers = await this.#link.read("offers");
    for (const id of this.#answers.keys()) if (!offers.has(id)) await this.#leave(id);
    for (const [id, text] of offers) {
      if (this.#answers.has(id)) continue;
      const say = (message: string) => this.#options.say(`Run ${id}: ${message}`);
      const answer = this.#answer(id, text, say);
      this.#answers.set(id, answer);
      say(answer.refusal === undefined ? "Accepted." : `This worker refuses: ${answer.refusal}`);
    }
    await this.#announce();
  }

  #answer(id: string, text: string, say: (message: string) => void): Answer {
    const offer = offerSchema.safeParse(parsedOrNothing(text)).data;
    if (!offer) return { refusal: "it cannot read the run's offer. Install the same version on both." };
    try {
      // New threads load the package from disk.
      if (!sameRelease(this.#installed, literalRelease())) {
        return { refusal: "deviations itself changed after it started. Restart it." };
      }
      const decision = this.#options.permits.decide(offer);
      if ("refusal" in decision) return decision;
      const options = { id, offer, folder: decision.folder, threads: this.#pool.width, say };
      return { consumer: new Consumer(this.#link, { ...options, run: (job) => this.#run(job) }) };
    } catch (error) {
      return { refusal: messageOf(error) };
    }
  }

  /** Never settles if the pool is closed or has failed, so that the shard goes to another worker. */
  #run(job: Job): Promise<string> {
    const pool = this.#pool;
    return new Promise((deliver) =>
      pool.run(job).then(
        (reply) => pool.closed || deliver(reply),
        (error) => {
          if (!pool.closed) this.#poolFailure ??= error;
        },
      ),
    );
  }

  async #leave(id: string): Promise<void> {
    const consumer = this.#answers.get(id)?.consumer;
    this.#answers.delete(id);
    if (!consumer) return;
    await consumer.close();
    // Merely watching a queue writes keys, perhaps after the run has cleared them.
    await this.#link.remove("offers", id);
    // New threads drop any shard that is no longer wanted, and all that the last runs left in memory.
    if (![...this.#answers.values()].some((answer) => answer.consumer)) {
      await this.#pool.close();
      this.#pool = new Pool(this.#options);
      this.#poolFailure = undefined;
    }
    this.#options.say(`Run ${id}: Ended, after ${countOf(consumer.done, "shard")} here.`);
  }

  #announce(): Promise<void> {
    const answers = Object.fromEntries([...this.#answers].map(([id, { refusal }]) => [id, { refusal }]));
    const presence: Presence = { name: this.#name, threads: this.#pool.width, answers };
    return this.#link.post("workers", this.#id, presence, WORKER_LEASE);
  }
}
