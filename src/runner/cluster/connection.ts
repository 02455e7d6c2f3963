import { randomBytes } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { Redis } from "ioredis";
import { Fault, messageOf } from "../../common/errors.ts";
import { parsedOrNothing } from "../../common/json.ts";
import type { Address } from "./address.ts";
import { ID, keyOf, PREFIX } from "./protocol.ts";

/** Milliseconds to wait for Redis. */
const TIMEOUT = 4000;

/** `offers` holds the `Requirements` of each queue, and `workers` each `WorkerStatus`. */
type Registry = "offers" | "workers";

export function newId(): string {
  return randomBytes(8).toString("hex");
}

/** A connection that never waits in silence and never reconnects: a Redis that comes back may have lost jobs. */
export class Connection {
  readonly label: string;
  readonly #options: Address["options"];
  readonly #redis: Redis;
  #cause: unknown;
  #closed = false;

  private constructor({ label, options }: Address) {
    this.label = label;
    this.#options = options;
    this.#redis = new Redis({
      ...options,
      lazyConnect: true,
      retryStrategy: () => null,
      connectTimeout: TIMEOUT,
      commandTimeout: TIMEOUT,
      disconnectTimeout: 100,
    });
    this.#redis.on("error", (error) => {
      this.#cause ??= error;
    });
  }

  static async open(address: Address): Promise<Connection> {
    const connection = new Connection(address);
    // Some errors, such as a wrong database, are only announced.
    const error = await connection.#redis.connect().then(
      () => connection.#cause,
      (failure) => connection.#cause ?? failure,
    );
    if (!error) return connection;
    connection.#close();
    throw new Fault(`Cannot use Redis at ${connection.label}: ${connection.#describe(error)}`);
  }

  /** For BullMQ, which makes connections of its own. */
  get queueOptions() {
    const retryStrategy = () => (this.#closed ? null : 500);
    return { prefix: PREFIX, connection: { ...this.#options, retryStrategy, disconnectTimeout: 100 } };
  }

  /** A server may repeat the password in its error. */
  #describe(error: unknown): string {
    const { password } = this.#options;
    const text = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    return password ? text.replaceAll(password, "***") : text;
  }

  lost(error: unknown): Fault {
    return new Fault(`Lost Redis at ${this.label}: ${this.#describe(error)}`);
  }

  /** Tries twice, since a process that was suspended wakes to a timeout that is no fault of Redis. */
  call<Result>(command: (redis: Redis) => Promise<Result>): Promise<Result> {
    return command(this.#redis)
      .catch(() => command(this.#redis))
      .catch((error) => Promise.reject(this.lost(error)));
  }

  /** Puts an entry in a registry, until its lease runs out. */
  async post(registry: Registry, id: string, entry: object, lease: number): Promise<void> {
    await this.call((redis) => redis.set(keyOf(registry, id), JSON.stringify(entry), "PX", lease));
    await this.call((redis) => redis.sadd(keyOf(registry), id));
  }

  /** False if the entry has lapsed. */
  async renew(registry: Registry, id: string, lease: number): Promise<boolean> {
    return (await this.call((redis) => redis.pexpire(keyOf(registry, id), lease))) === 1;
  }

  /** The entries in a registry, unchecked. Those that have lapsed are cleared away. */
  async read(registry: Registry): Promise<Map<string, unknown>> {
    const ids = (await this.call((redis) => redis.smembers(keyOf(registry)))).filter((id) => ID.test(id));
    const keys = ids.map((id) => keyOf(registry, id));
    const entries = keys.length > 0 ? await this.call((redis) => redis.mget(keys)) : [];
    const live = new Map<string, unknown>();
    for (const [position, entry] of entries.entries()) {
      if (entry === null) await this.remove(registry, ids[position]);
      else live.set(ids[position], parsedOrNothing(entry));
    }
    return live;
  }

  /** Removes an entry, and with it any queue and scenarios of the same id. */
  async remove(registry: Registry, id: string): Promise<void> {
    await this.call((redis) => redis.del(keyOf(registry, id)));
    if (registry === "offers") await this.call((redis) => removeKeys(redis, keyOf(id, "*")));
    await this.call((redis) => redis.srem(keyOf(registry), id));
  }

  /** Gives the last commands a moment to finish. Redis may be gone, so their failure is no news. */
  async closeAfter(pending: Promise<unknown>[]): Promise<void> {
    const reachable = this.#redis.status === "ready";
    const timer = new AbortController();
    await Promise.race([
      Promise.allSettled(pending),
      delay(reachable ? TIMEOUT / 2 : 0, 0, { signal: timer.signal }),
    ]);
    timer.abort();
    this.#close();
  }

  #close(): void {
    this.#closed = true;
    this.#redis.disconnect();
  }
}

async function removeKeys(redis: Redis, match: string): Promise<void> {
  for await (const keys of redis.scanStream({ match, count: 1000 })) {
    if (keys.length > 0) await redis.unlink(keys);
  }
}
