import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { messageOf } from "../../common/errors.ts";
import { withoutFolder } from "../plug-ins/load.ts";
import { hungFor, preparationTime, watchdog } from "../plug-ins/timeout.ts";
import { Frames, type Framing, Lines } from "./framing.ts";
import { HAS_GROUPS, type ProcessGroups } from "./process-groups.ts";
import type { Launch, Message, ProgramFailure, Response } from "./thread-channel.ts";

const STDERR_KEPT = 3000;
/** How long to wait for the last of its output, in case a process that left its group holds the pipes. */
const DRAIN_MILLISECONDS = 1000;

/** One running command, which answers each message with one. After any failure it is ended. */
export class Program {
  private readonly folder: string;
  private readonly groups: ProcessGroups;
  /** Settles once it has ended and its output has been read. */
  readonly ended: Promise<void>;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #framing: Framing;
  #stderr = "";
  #answered = false;
  #failure: Omit<ProgramFailure, "stderr"> | undefined;
  #deliver: ((response: Response) => void) | undefined;

  constructor({ command: [file, ...inputs], framed }: Launch, folder: string, groups: ProcessGroups) {
    this.folder = folder;
    this.groups = groups;
    this.#framing = framed ? new Frames() : new Lines();
    const child = spawn(file, inputs, { cwd: folder, detached: HAS_GROUPS });
    this.#child = child;
    if (child.pid !== undefined) groups.add(child.pid);
    // A broken pipe means that it has ended, which is reported below.
    child.stdin.on("error", () => {});
    child.stdout.on("data", (chunk: Buffer) => this.#onOutput(chunk));
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.#stderr = (this.#stderr + text).slice(-STDERR_KEPT);
    });
    child.on("error", (error: NodeJS.ErrnoException) => {
      const reason = error.code === "ENOENT" ? "there is no such program" : error.code;
      this.stop("unstartable", `${file} cannot be started (${reason})`);
    });
    child.on("exit", (status, signal) => {
      this.stop("broken", signal ? `it was ended by ${signal}` : `it exited with status ${status}`);
      setTimeout(() => {
        child.stdout.destroy();
        child.stderr.destroy();
      }, DRAIN_MILLISECONDS).unref();
    });
    this.ended = new Promise((done) => child.on("close", () => done()));
    this.ended.then(() => this.#deliverFailure());
  }

  /** Whether it is past its start-up. */
  get answered(): boolean {
    return this.#answered;
  }

  get broken(): boolean {
    return this.#failure !== undefined;
  }

  ask(message: Message, timeout: number): Promise<Response> {
    const stopWatching = watchdog(
      () => (this.#answered ? timeout : preparationTime(timeout)),
      () =>
        this.stop(
          "hung",
          hungFor(timeout) +
            (this.#answered || this.#framing instanceof Frames
              ? ""
              : ". Each reply must end its line and be flushed"),
        ),
    );
    return new Promise<Response>((deliver) => {
      this.#deliver = deliver;
      if (this.broken) this.ended.then(() => this.#deliverFailure());
      else for (const part of this.#framing.write(message)) this.#child.stdin.write(part);
    }).finally(stopWatching);
  }

  stop(kind: ProgramFailure["kind"] = "broken", cause = "it was stopped"): void {
    this.#failure ??= { kind, cause };
    if (this.#child.pid !== undefined) this.groups.end(this.#child.pid);
  }

  #onOutput(chunk: Buffer): void {
    if (this.broken) return;
    try {
      this.#take(this.#framing.read(chunk));
    } catch (error) {
      this.stop("broken", messageOf(error));
    }
  }

  #take([reply, extra]: Message[]): void {
    if (reply === undefined) return;
    const deliver = this.#deliver;
    if (!deliver || extra !== undefined) {
      const start = JSON.stringify(reply.text.slice(0, 200));
      this.stop(
        "broken",
        `it wrote more than one line for a batch: ${start}. Other output belongs on stderr`,
      );
      return;
    }
    this.#answered = true;
    this.#deliver = undefined;
    deliver({ ...reply, stderr: this.#stderrTail() });
  }

  #deliverFailure(): void {
    if (this.#failure) this.#deliver?.({ ...this.#failure, stderr: this.#stderrTail() });
  }

  #stderrTail(): string {
    return this.#stderr && withoutFolder(this.#stderr, this.folder);
  }
}
