import { messageOf } from "../../common/errors.ts";
import type { Job } from "../job.ts";
import { hungFor } from "../plug-ins/timeout.ts";
import { Meter } from "./meter.ts";
import { OtherProcesses } from "./other-processes.ts";
import { ProcessGroups } from "./process-groups.ts";
import { Program } from "./program.ts";
import {
  type Launch,
  type Load,
  openChannel,
  type Request,
  type Response,
  type ThreadChannel,
} from "./thread-channel.ts";

/** So that a folder of many different commands does not keep them all running. */
const IDLE_FOR_EACH_WORKER = 4;

export type BatchListener = (job: Job, load: Load, seconds: number) => void;

/** A pool's running commands. A job borrows one, and a few more of each command repeat its runs. */
export class Programs {
  private readonly timeout: number;
  private readonly onBatch: BatchListener | undefined;
  readonly #groups = new ProcessGroups();
  readonly #running = new Set<Program>();
  readonly #idle: { key: string; program: Program }[] = [];
  /** By command, the one used last at the end. */
  readonly #others = new Map<string, OtherProcesses>();
  readonly #mostIdle: number;
  #closed = false;

  constructor(workers: number, timeout: number, onBatch?: BatchListener) {
    this.onBatch = onBatch;
    this.timeout = timeout;
    this.#mostIdle = IDLE_FOR_EACH_WORKER * workers;
  }

  /** A channel for one job's thread. */
  connect(job: Job): { channel: ThreadChannel; release(): void } {
    const { key: scenario, folder, task } = job;
    let borrowed: { key: string; program: Program } | undefined;
    let busy = false;
    const began = performance.now();
    const answer = async (request: Request): Promise<Response | Response[][]> => {
      const { launch } = request;
      if ("repeats" in request) {
        const origin = {
          scenario,
          stage: task.stage,
          milliseconds: performance.now() - began,
          once: request.repeats[0].bytes !== undefined,
        };
        return this.#othersOf(launch, folder)
          .repeat(request.repeats, origin)
          .catch((error) => [[unstartable(error)]]);
      }
      try {
        borrowed ??= this.#borrow(launch, folder);
      } catch (error) {
        return unstartable(error);
      }
      busy = true;
      const [started, start] = [borrowed.program.answered, performance.now()];
      const response = await borrowed.program.ask(request.message, this.timeout);
      if (started && request.load) this.onBatch?.(job, request.load, (performance.now() - start) / 1000);
      busy = false;
      if ("cause" in response) borrowed = undefined;
      return response;
    };
    const { channel, close } = openChannel(answer);
    const meter = new Meter(channel.meter, this.timeout, {
      onHang: () => borrowed?.program.stop("hung", hungFor(this.timeout)),
      onLoad: (load, seconds) => this.onBatch?.(job, load, seconds),
    });
    const release = () => {
      close();
      meter.stop();
      if (busy || meter.waiting) borrowed?.program.stop();
      else if (borrowed) this.#idle.push(borrowed);
      if (this.#idle.length > this.#mostIdle) this.#idle.shift()?.program.stop();
    };
    return { channel, release };
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const program of this.#running) program.stop();
    await Promise.all([this.#groups.close(), ...[...this.#running].map(({ ended }) => ended)]);
  }

  #borrow(launch: Launch, folder: string) {
    const key = JSON.stringify([launch, folder]);
    const position = this.#idle.findLastIndex((idle) => idle.key === key);
    if (position >= 0) return this.#idle.splice(position, 1)[0];
    return { key, program: this.#start(launch, folder) };
  }

  #othersOf(launch: Launch, folder: string): OtherProcesses {
    const key = JSON.stringify([launch, folder]);
    const others =
      this.#others.get(key) ?? new OtherProcesses(() => this.#start(launch, folder), this.timeout);
    this.#others.delete(key);
    this.#others.set(key, others);
    for (const old of [...this.#others.values()].slice(0, -this.#mostIdle / 2)) if (!old.busy) old.stop();
    return others;
  }

  #start(launch: Launch, folder: string): Program {
    if (this.#closed) throw new Error("the pool is closed");
    const program = new Program(launch, folder, this.#groups);
    this.#running.add(program);
    program.ended.then(() => this.#running.delete(program));
    return program;
  }
}

function unstartable(error: unknown): Response {
  return { kind: "unstartable", cause: `it cannot be started (${messageOf(error)})`, stderr: "" };
}
