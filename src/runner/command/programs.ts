import { messageOf } from "../../common/errors.ts";
import { ProcessGroups } from "./process-groups.ts";
import { Program } from "./program.ts";
import { openChannel, type Request, type Response, type ThreadChannel } from "./thread-channel.ts";

/** So that a folder of many different commands does not keep them all running. */
const IDLE_FOR_EACH_WORKER = 4;

/** A pool's running commands. A job borrows one, so there is at most one of each command for each worker. */
export class Programs {
  private readonly timeout: number;
  readonly #groups = new ProcessGroups();
  readonly #running = new Set<Program>();
  readonly #idle: { key: string; program: Program }[] = [];
  readonly #mostIdle: number;
  #closed = false;

  constructor(workers: number, timeout: number) {
    this.timeout = timeout;
    this.#mostIdle = IDLE_FOR_EACH_WORKER * workers;
  }

  /** A channel for one job's thread. */
  connect(folder: string): { channel: ThreadChannel; release(): void } {
    let borrowed: { key: string; program: Program } | undefined;
    let busy = false;
    const answer = async ({ command, text }: Request): Promise<Response> => {
      try {
        borrowed ??= this.#borrow(command, folder);
      } catch (error) {
        return { kind: "unstartable", cause: `it cannot be started (${messageOf(error)})`, stderr: "" };
      }
      busy = true;
      const response = await borrowed.program.ask(text, this.timeout);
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
    if (this.#closed) throw new Error("the pool is closed");
    const key = JSON.stringify([command, folder]);
    const position = this.#idle.findLastIndex((idle) => idle.key === key);
    if (position >= 0) return this.#idle.splice(position, 1)[0];
    const program = new Program(command, folder, this.#groups);
    this.#running.add(program);
    program.ended.then(() => this.#running.delete(program));
    return { key, program };
  }
}
