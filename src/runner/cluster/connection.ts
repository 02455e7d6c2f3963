import { randomBytes } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { Redis } from "ioredis";
import { Fault, isFault, messageOf } from "../../common/errors.ts";
import { parsedOrNothing } from "../../common/json.ts";
import type { Address } from "./address.ts";
import { explain, isRefusal } from "./explain.ts";
import { ID, keyOf, POLL_INTERVAL } from "./protocol.ts";

/** Milliseconds to wait for Redis. */
const TIMEOUT = 4000;

interface ConnectionOptions {
  say?(message: string): void;
  /** The seconds to wait for a Redis that is loading its data. */
  longestLoad?: number;
}

/** `offers` holds the `Requirements` of each queue, and `workers` each `WorkerStatus`. */
type Registry = "offers" | "workers";

export function newId(): string {
  return randomBytes(8).toString("hex");
}

/** A connection that never waits in silence and never reconnects: a Redis that comes back may have lost jobs. */
export class Connection {
  private readonly address: Address;
  private readonly say: (message: string) => void;
  readonly label: string;
  readonly #redis: Redis;
  #cause: unknown;
  #opening = true;

  private constructor(address: Address, say: (message: string) => void) {
    this.address = address;
    this.say = say;
    this.label = address.label;
    this.#redis = new Redis({
      ...this.clientOptions,
      lazyConnect: true,
      retryStrategy: () => null,
      commandTimeout: TIMEOUT,
    });
    // The commands that it breaks off say only that the connection is closed.
    this.#redis.on("error", (error) => {
      this.#cause ??= error;
    });
  }

  static async open(
    address: Address,
    { say = console.error, longestLoad = 60 }: ConnectionOptions = {},
  ): Promise<Connection> {
    const connection = new Connection(address, say);
    try {
      await connection.#redis.connect();
      // Some errors, such as a wrong database, are only announced.
      if (connection.#cause) throw connection.#cause;
      await connection.#awaitData(longestLoad);
      await connection.#checkEviction();
    } catch (error) {
      connection.#redis.disconnect();
      throw connection.fault(connection.#cause ?? error);
    }
    connection.#opening = false;
    return connection;
  }

  /** For this connection, and those that BullMQ makes. */
  get clientOptions() {
    return {
      ...this.address.options,
      connectTimeout: TIMEOUT,
      disconnectTimeout: 100,
      // The check needs INFO, and waits for ever on a Redis that is loading.
      enableReadyCheck: false,
      // With less to write, a client that is turned away gets to read why.
      disableClientInfo: true,
    };
  }

  async #awaitData(seconds: number): Promise<void> {
    const deadline = performance.now() + seconds * 1000;
    for (let attempt = 0; ; attempt++) {
      try {
        if ((await this.#redis.get(keyOf("never-set"))) === null) return;
        throw new Error("Protocol error, a wrong answer to GET.");
      } catch (error) {
        if (!messageOf(error).startsWith("LOADING") || performance.now() > deadline) throw error;
      }
      if (attempt === 0) this.say(`Redis at ${this.label} is loading its data. Waiting up to ${seconds} s.`);
      await delay(POLL_INTERVAL);
    }
  }

  /** Nothing else needs INFO, so a user who is denied it only goes without this warning. */
  async #checkEviction(): Promise<void> {
    const info = await this.#redis
      .info("memory")
      .catch((error) => (isRefusal(error) ? "" : Promise.reject(error)));
    const policy = /^maxmemory_policy:([\w-]+)/m.exec(info)?.[1] ?? "noeviction";
    if (policy === "noeviction") return;
    this.say(
      `Warning: Redis at ${this.label} may drop jobs. Change its maxmemory-policy from ${policy} to noeviction.`,
    );
  }

  /** For any error from Redis or BullMQ. It never holds the password. */
  fault(error: unknown, note?: string): Fault {
    if (isFault(error)) return error;
    const trouble = this.#opening || isRefusal(error) ? "Cannot use" : "Lost";
    const text = `${trouble} Redis at ${this.label}: ${this.explain(error)}`;
    return new Fault(note ? `${text} ${note}` : text);
  }

  explain(error: unknown): string {
    return explain(error, this.address, this.#opening);
  }

  /** Tries twice, since a process that was suspended wakes to a timeout that is no fault of Redis. */
  call<Result>(command: (redis: Redis) => Promise<Result>): Promise<Result> {
    return command(this.#redis)
      .catch((error) => (isRefusal(error) ? Promise.reject(error) : command(this.#redis)))
      .catch((error) => Promise.reject(this.fault(this.#cause ?? error)));
  }

  /** Puts an entry in a registry, until its lease runs out. */
  async post(registry: Registry, id: string, entry: object, lease: number): Promise<void> {
    await this.call((redis) => redis.set(keyOf(registry, id), JSON.stringify(entry), "PX", lease));
    await this.call((redis) => redis.sadd(keyOf(registry), id));
  }

  /** False if the entry has lapsed. */
  async renew(registry: Registry, id: string, lease: number): Promise<boolean> {
    if ((await this.call((redis) => redis.pexpire(keyOf(registry, id), lease))) === 0) return false;
    // Unlike PEXPIRE, this is refused when memory is full. So a run learns why its workers have left.
    await this.call((redis) => redis.sadd(keyOf(registry), id));
    return true;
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

  /** Gives the last commands a moment to finish. Their failure changes no result, so it is only a warning. */
  async closeAfter(pending: Promise<unknown>[]): Promise<void> {
    const reachable = this.#redis.status === "ready";
    const timer = new AbortController();
    const problems = await Promise.race([
      Promise.allSettled(pending).then((outcomes) =>
        outcomes.flatMap((outcome) =>
          outcome.status === "rejected" ? this.fault(outcome.reason).message : [],
        ),
      ),
      delay(reachable ? TIMEOUT / 2 : 0, [`Redis at ${this.label} did not answer.`], {
        signal: timer.signal,
      }),
    ]);
    timer.abort();
    this.#redis.disconnect();
    if (reachable && problems.length > 0) this.say(`Warning: Some keys may be left behind. ${problems[0]}`);
  }
}

async function removeKeys(redis: Redis, match: string): Promise<void> {
  for await (const keys of redis.scanStream({ match, count: 1000 })) {
    if (keys.length > 0) await redis.unlink(keys);
  }
}
