// Named pipes between a worker and its Python, on which the worker can block. A batch of a small network takes a
// millisecond, and passing it through the main thread would add half as much again.
import { closeSync, constants, openSync, readSync, rmdirSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { isRaised } from "./failure.ts";
import { frameIn, frameOf } from "./framing.ts";
import {
  ask,
  type Launch,
  type Load,
  METER,
  type Message,
  type Response,
  type ThreadChannel,
} from "./thread-channel.ts";

/** One for each thread. It only grows. */
let received = Buffer.allocUnsafeSlow(2 ** 16);

export class DirectPipes {
  private readonly channel: ThreadChannel;
  private readonly launch: Launch;
  /** Null where the system has no named pipes. */
  #ends: { requests: number; replies: number } | null | undefined;

  constructor(channel: ThreadChannel, launch: Launch) {
    this.channel = channel;
    this.launch = launch;
  }

  /** The bytes of the reply last until the next call. */
  ask(message: Message, load: Load): Response {
    const { channel, launch } = this;
    if (this.#ends === undefined) {
      const offer = ask(channel, launch, { text: '{"call":"pipes"}' });
      if ("cause" in offer || isRaised(offer)) return offer;
      this.#ends = endsIn(JSON.parse(offer.text).folder);
    }
    if (!this.#ends) return ask(channel, launch, message, load);
    const { meter } = channel;
    const start = performance.now();
    meter[METER.turns]++;
    try {
      const reply = exchange(this.#ends, message);
      if (reply && !isRaised(reply)) return { text: reply.text, bytes: reply.bytes, stderr: "" };
      // The main thread has its stderr, and knows how it ended.
      this.close();
      const state = ask(channel, launch, { text: '{"call":"ping"}' });
      if ("cause" in state) return state;
      return {
        ...state,
        ...(reply ?? { kind: "broken", cause: "it closed the pipe that its replies go by" }),
      };
    } finally {
      meter[METER.turns]++;
      meter[METER.runs] += load.runs;
      meter[METER.effort] += load.effort;
      meter[METER.seconds] += (performance.now() - start) / 1000;
    }
  }

  close(): void {
    for (const end of Object.values(this.#ends ?? {})) closeSync(end);
    this.#ends = undefined;
  }
}

/** Null if the folder is out of reach, as when Python runs in a container. */
function endsIn(folder: string | undefined) {
  if (folder === undefined) return null;
  try {
    const requests = openEnd(join(folder, "requests"), constants.O_WRONLY);
    const replies = openEnd(join(folder, "replies"), constants.O_RDONLY);
    rmdirSync(folder);
    return { requests, replies };
  } catch {
    return null;
  }
}

/** Opening one end waits for the other, which would be for ever if Python had just died. */
function openEnd(path: string, mode: number): number {
  const both = openSync(path, constants.O_RDWR);
  try {
    return openSync(path, mode);
  } finally {
    closeSync(both);
    unlinkSync(path);
  }
}

/** Undefined if the other side has gone. */
function exchange(ends: { requests: number; replies: number }, message: Message): Message | undefined {
  try {
    for (const part of frameOf(message))
      for (let sent = 0; sent < part.length; ) sent += writeSync(ends.requests, part, sent);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EPIPE") return undefined;
    throw error;
  }
  for (let filled = 0; ; ) {
    if (filled === received.length) received = Buffer.concat([received], 2 * filled);
    const count = readSync(ends.replies, received, filled, received.length - filled, null);
    if (count === 0) return undefined;
    filled += count;
    const reply = frameIn(received.subarray(0, filled));
    if (reply) return reply;
  }
}
