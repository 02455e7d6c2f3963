import { randomBytes } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { Redis } from "ioredis";
import { Fault, messageOf } from "../../common/errors.ts";
import type { Address } from "./address.ts";
import { ID, PREFIX } from "./protocol.ts";

/** Milliseconds to wait for Redis. */
const PATIENCE = 4000;

type Roll = "offers" | "workers";

export function newId(): string {
  return randomBytes(8).toString("hex");
}

/** A connection that never waits in silence and never reconnects: a Redis that comes back may have lost jobs. */
export class Link {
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
      connectTimeout: PATIENCE,
      commandTimeout: PATIENCE,
      disconnectTimeout: 100,
    });
    this.#redis.on("error", (error) => {
      this.#cause ??= error;
    });
  }

  static async open(address: Address): Promise<Link> {
    const link = new Link(address);
    // Some errors, such as a wrong database, are only announced.
    const error = await link.#redis.connect().then(
      () => link.#cause,
      (failure) => link.#cause ?? failure,
    );
    if (!error) return link;
    link.close();
    throw new Fault(`Cannot use Redis at ${link.label}: ${link.describe(error)}`);
  }

  /** For BullMQ, which makes connections of its own. */
  get queueOptions() {
    const retryStrategy = () => (this.#closed ? null : 500);
    return { prefix: PREFIX, connection: { ...this.#options, retryStrategy, disconnectTimeout: 100 } };
  }

  /** A server may repeat the password in its error. */
  describe(error: unknown): string {
    const { password } = this.#options;
    const text = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    return password ? text.replaceAll(password, "***") : text;
  }

  lost(error: unknown): Fault {
    return new Fault(`Lost Redis at ${this.label}: ${this.describe(error)}`);
  }

  /** Tries twice, since a process that was suspended wakes to a timeout that is no fault of Redis. */
  call<Result>(command: (redis: Redis) => Promise<Result>): Promise<Result> {
    return command(this.#redis)
      .catch(() => command(this.#redis))
      .catch((error) => Promise.reject(this.lost(error)));
  }

  /** Puts an entry on a roll, until its lease runs out. */
  async post(roll: Roll, id: string, entry: object, lease: number): Promise<void> {
    await this.call((redis) => redis.set(entryKey(roll, id), JSON.stringify(entry), "PX", lease));
    await this.call((redis) => redis.sadd(rollKey(roll), id));
  }

  /** False if the entry has lapsed. */
  async renew(roll: Roll, id: string, lease: number): Promise<boolean> {
    return (await this.call((redis) => redis.pexpire(entryKey(roll, id), lease))) === 1;
  }

  /** The entries on a roll, as JSON. Those that have lapsed are cleared away. */
  async read(roll: Roll): Promise<Map<string, string>> {
    const ids = (await this.call((redis) => redis.smembers(rollKey(roll)))).filter((id) => ID.test(id));
    const keys = ids.map((id) => entryKey(roll, id));
    const entries = keys.length > 0 ? await this.call((redis) => redis.mget(keys)) : [];
    const live = new Map<string, string>();
    for (const [position, entry] of entries.entries()) {
      if (entry === null) await this.remove(roll, ids[position]);
      else live.set(ids[position], entry);
    }
    return live;
  }

  /** Removes an entry, and an offer's queue and scenarios with it. */
  async remove(roll: Roll, id: string): Promise<void> {
    await this.call((redis) => redis.del(entryKey(roll, id)));
    if (roll === "offers") await this.call((redis) => removeKeys(redis, `${PREFIX}:${id}:*`));
    await this.call((redis) => redis.srem(rollKey(roll), id));
  }

  /** Gives the last commands a moment to finish. Redis may be gone, so their failure is no news. */
  async closeAfter(farewells: Promise<unknown>[]): Promise<void> {
    const reachable = this.#redis.status === "ready";
    const timer = new AbortController();
    await Promise.race([
      Promise.allSettled(farewells),
      delay(reachable ? PATIENCE / 2 : 0, 0, { signal: timer.signal }),
    ]);
    timer.abort();
    this.close();
  }

  close(): void {
    this.#closed = true;
    this.#redis.disconnect();
  }
}

function rollKey(roll: Roll): string {
  return `${PREFIX}:${roll}`;
}

function entryKey(roll: Roll, id: string): string {
  return `${PREFIX}:${roll}:${id}`;
}

async function removeKeys(redis: Redis, match: string): Promise<void> {
  for await (const keys of redis.scanStream({ match, count: 1000 })) {
    if (keys.length > 0) await redis.unlink(keys);
  }
}
