import { once } from "node:events";
import { hostname } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { type Fault, messageOf } from "../../common/errors.ts";
import { countOf } from "../../common/wording.ts";
import { currentRelease, sameRelease } from "../identity/release.ts";
import type { Job } from "../job.ts";
import { Pool, type PoolOptions } from "../pool/pool.ts";
import type { Allowlist } from "./allowlist.ts";
import { type Connection, newId } from "./connection.ts";
import { Consumer } from "./consumer.ts";
import { POLL_INTERVAL, requirementsSchema, WORKER_LEASE, type WorkerStatus } from "./protocol.ts";
import { Turns } from "./turns.ts";

interface WorkerOptions extends PoolOptions {
  allowlist: Allowlist;
  say(message: string): void;
}

interface Answer {
  refusal?: string;
  consumer?: Consumer;
}

/** What `deviations worker` does: it accepts or refuses each run's queues, and works on those accepted. */
export class WorkerService {
  private readonly connection: Connection;
  private readonly options: WorkerOptions;
  readonly #id = newId();
  readonly #name = `${hostname()}:${process.pid}`;
  readonly #installed = currentRelease();
  readonly #answers = new Map<string, Answer>();
  #pool: Pool;
  #turns = new Turns();
  #poolFailure: unknown;

  constructor(connection: Connection, options: WorkerOptions) {
    this.connection = connection;
    this.options = options;
    this.#pool = new Pool(options).startThreads();
  }

  /** Resolves when told to stop. Rejects if Redis or the pool fails. */
  async serve(stop: AbortSignal): Promise<void> {
    try {
      // A poll that Redis does not answer must not hold up the stop.
      await Promise.race([this.#work(stop), once(stop, "abort").then(() => delay(2 * POLL_INTERVAL))]);
    } finally {
      const leaving = [...this.#answers].map(async ([id, { consumer }]) => {
        if (!consumer) return;
        await consumer.close();
        // The run may have ended since the last poll.
        if (!(await this.connection.read("offers")).has(id)) await this.connection.remove("offers", id);
      });
      const closing = this.#pool.close();
      await this.connection.closeAfter([...leaving, this.connection.remove("workers", this.#id)]);
      await closing;
    }
  }

  async #work(stop: AbortSignal): Promise<void> {
    await this.#postStatus();
    const threads = countOf(this.#pool.width, "thread");
    this.options.say(`Worker ${this.#name} is ready, with ${threads}, on Redis at ${this.connection.label}.`);
    while (!stop.aborted) {
      await this.#poll(stop);
      await delay(POLL_INTERVAL);
    }
  }

  async #poll(stop: AbortSignal): Promise<void> {
    if (this.#poolFailure) throw this.#poolFailure;
    const queues = await this.connection.read("offers");
    for (const id of this.#answers.keys()) if (!queues.has(id) && !stop.aborted) await this.#leave(id, stop);
    if (stop.aborted) return;
    for (const [id, entry] of queues) {
      if (this.#answers.has(id)) continue;
      const say = (message: string) => this.options.say(`Run ${id}: ${message}`);
      const answer = this.#answer(id, entry, say);
      this.#answers.set(id, answer);
      say(answer.refusal === undefined ? "Accepted." : `This worker refuses: ${answer.refusal}`);
    }
    await this.#postStatus();
  }

  #answer(id: string, entry: unknown, say: (message: string) => void): Answer {
    const requirements = requirementsSchema.safeParse(entry).data;
    if (!requirements)
      return { refusal: "it cannot read the run's offer. Install the same version on both." };
    try {
      // New threads load the package from disk.
      if (!sameRelease(this.#installed, currentRelease())) {
        return { refusal: "deviations itself changed after it started. Restart it." };
      }
      const decision = this.options.allowlist.decide(requirements);
      if ("refusal" in decision) return decision;
      const options = { id, requirements, folder: decision.folder, threads: this.#pool.width, say };
      // The run is told too, and the worker stays for the runs that it can still serve.
      const fail = ({ message }: Fault) => {
        answer.refusal = message;
        say(`This worker withdraws: ${message}`);
      };
      const work = { turns: this.#turns, run: (job: Job) => this.#run(job), fail };
      const answer: Answer = { consumer: new Consumer(this.connection, { ...options, ...work }) };
      return answer;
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

  async #leave(id: string, stop: AbortSignal): Promise<void> {
    const consumer = this.#answers.get(id)?.consumer;
    await consumer?.close();
    // Merely watching a queue writes keys, perhaps after the run has cleared them.
    if (consumer) await this.connection.remove("offers", id);
    this.#answers.delete(id);
    if (!consumer || stop.aborted) return;
    // New threads drop any shard that is no longer wanted, and all that the last runs left in memory.
    if (![...this.#answers.values()].some((answer) => answer.consumer)) {
      await this.#pool.close();
      this.#pool = new Pool(this.options).startThreads();
      this.#turns = new Turns();
      this.#poolFailure = undefined;
    }
    this.options.say(`Run ${id}: Ended, after ${countOf(consumer.done, "shard")} here.`);
  }

  #postStatus(): Promise<void> {
    const answers = Object.fromEntries([...this.#answers].map(([id, { refusal }]) => [id, { refusal }]));
    const status: WorkerStatus = { name: this.#name, threads: this.#pool.width, answers };
    return this.connection.post("workers", this.#id, status, WORKER_LEASE);
  }
}
