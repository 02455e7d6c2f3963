import { messageOf } from "../../common/errors.ts";
import type { Job } from "../job.ts";
import { OtherProcesses } from "./other-processes.ts";
import { ProcessGroups } from "./process-groups.ts";
import { Program } from "./program.ts";
import { openChannel, type Request, type Response, type ThreadChannel } from "./thread-channel.ts";

/** So that a folder of many different commands does not keep them all running. */
const IDLE_FOR_EACH_WORKER = 4;

/** A pool's running commands. A job borrows one, and a few more of each command repeat its runs. */
export class Programs {
  private readonly timeout: number;
  readonly #groups = new ProcessGroups();
  readonly #running = new Set<Program>();
  readonly #idle: { key: string; program: Program }[] = [];
  /** By command, the one used last at the end. */
  readonly #others = new Map<string, OtherProcesses>();
  readonly #mostIdle: number;
  #closed = false;

  constructor(workers: number, timeout: number) {
    this.timeout = timeout;
    this.#mostIdle = IDLE_FOR_EACH_WORKER * workers;
  }

  /** A channel for one job's thread. */
  connect({ key: scenario, folder, task }: Job): { channel: ThreadChannel; release(): void } {
    let borrowed: { key: string; program: Program } | undefined;
    let busy = false;
    const began = performance.now();
    const answer = async (request: Request): Promise<Response | Response[][]> => {
      const { command } = request;
      if ("repeats" in request) {
        const origin = { scenario, stage: task.stage, milliseconds: performance.now() - began };
        return this.#othersOf(command, folder)
          .repeat(request.repeats, origin)
          .catch((error) => [[unstartable(error)]]);
      }
      try {
        borrowed ??= this.#borrow(command, folder);
      } catch (error) {
        return unstartable(error);
      }
      busy = true;
      const response = await borrowed.program.ask(request.text, this.timeout);
      busy = false;
      if ("cause" in response) borrowed = undefined;
      return response;
    };
    const { channel, close } = openChannel(answer);
    const release = () => {
      close();
      if (busy) borrowed?.program.stop();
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

  #borrow(command: readonly string[], folder: string) {
    const key = JSON.stringify([command, folder]);
    const position = this.#idle.findLastIndex((idle) => idle.key === key);
    if (position >= 0) return this.#idle.splice(position, 1)[0];
    return { key, program: this.#start(command, folder) };
  }

  #othersOf(command: readonly string[], folder: string): OtherProcesses {
    const key = JSON.stringify([command, folder]);
    const others =
      this.#others.get(key) ?? new OtherProcesses(() => this.#start(command, folder), this.timeout);
    this.#others.delete(key);
    this.#others.set(key, others);
    for (const old of [...this.#others.values()].slice(0, -this.#mostIdle / 2)) if (!old.busy) old.stop();
    return others;
  }

  #start(command: readonly string[], folder: string): Program {
    if (this.#closed) throw new Error("the pool is closed");
    const program = new Program(command, folder, this.#groups);
    this.#running.add(program);
    program.ended.then(() => this.#running.delete(program));
    return program;
  }
}

function unstartable(error: unknown): Response {
  return { kind: "unstartable", cause: `it cannot be started (${messageOf(error)})`, stderr: "" };
}
