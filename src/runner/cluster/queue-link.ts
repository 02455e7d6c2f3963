import type { Fault } from "../../common/errors.ts";
import type { Connection } from "./connection.ts";
import { isRefusal } from "./explain.ts";
import { PREFIX } from "./protocol.ts";

/** Milliseconds for which a blocking read may wait. */
export const LONGEST_READ = 5000;
export const LONGEST_SILENCE = 2 * LONGEST_READ;
const RETRY_DELAY = 250;
const MOST_DROPS = 8;
/** Drops that are further apart than this are not counted together. */
const CALM = 2 * LONGEST_SILENCE;

/**
 * Bounds the connections that BullMQ makes for one queue. Left alone, it tries everything again for ever, and
 * some things without a pause. So its owner must close it as soon as `fail` is called.
 */
export class QueueLink {
  private readonly connection: Connection;
  private readonly fail: (fault: Fault) => void;
  #cause: unknown = new Error("Connection is closed.");
  #drops = 0;
  #lastDrop = 0;
  #over = false;

  constructor(connection: Connection, fail: (fault: Fault) => void) {
    this.connection = connection;
    this.fail = fail;
  }

  get options() {
    const connection = {
      ...this.connection.clientOptions,
      socketTimeout: LONGEST_SILENCE,
      retryStrategy: (attempt: number) => this.#retryDelay(attempt),
    };
    // The check needs INFO, which managed servers often deny.
    return { prefix: PREFIX, connection, skipVersionCheck: true };
  }

  /** For BullMQ's `error` events. A socket's error is followed by a new connection, and is kept in case. */
  hear(error: Error): void {
    if (!isRefusal(error) && isFromSocket(error)) this.#cause = error;
    else this.giveUp(error);
  }

  giveUp(error: unknown): void {
    this.#end(this.connection.fault(error));
  }

  /** Closing breaks off the commands under way, and their errors are no news. */
  close(): void {
    this.#over = true;
  }

  #end(fault: Fault): void {
    if (this.#over) return;
    this.#over = true;
    this.fail(fault);
  }

  #retryDelay(attempt: number): number | null {
    const now = performance.now();
    this.#drops = now - this.#lastDrop > CALM ? 1 : this.#drops + 1;
    this.#lastDrop = now;
    if (Math.max(attempt, this.#drops) >= MOST_DROPS) {
      const note = `A queue's connection was dropped ${MOST_DROPS} times. Redis may be at its maxclients.`;
      this.#end(this.connection.fault(this.#cause, note));
    }
    return this.#over ? null : RETRY_DELAY;
  }
}

function isFromSocket({ code, message }: NodeJS.ErrnoException): boolean {
  return typeof code === "string" || /^(Socket timeout|Connection is closed)/.test(message);
}
