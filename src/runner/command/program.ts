import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { withoutFolder } from "../plug-ins/load.ts";
import { hungFor, preparationTime, watchdog } from "../plug-ins/timeout.ts";
import { HAS_GROUPS, type ProcessGroups } from "./process-groups.ts";
import type { ProgramFailure, Response } from "./thread-channel.ts";

const STDERR_KEPT = 3000;
const LONGEST_REPLY = 2 ** 26;
/** How long to wait for the last of its output, in case a process that left its group holds the pipes. */
const DRAIN_MILLISECONDS = 1000;

/** One running command, which answers each line with a line. After any failure it is ended. */
export class Program {
  private readonly folder: string;
  private readonly groups: ProcessGroups;
  /** Settles once it has ended and its output has been read. */
  readonly ended: Promise<void>;
  readonly #child: ChildProcessWithoutNullStreams;
  #stdout = "";
  #stderr = "";
  #answered = false;
  #failure: Omit<ProgramFailure, "stderr"> | undefined;
  #deliver: ((response: Response) => void) | undefined;

  constructor([file, ...inputs]: readonly string[], folder: string, groups: ProcessGroups) {
    this.folder = folder;
    this.groups = groups;
    const child = spawn(file, inputs, { cwd: folder, detached: HAS_GROUPS });
    this.#child = child;
    if (child.pid !== undefined) groups.add(child.pid);
    // A broken pipe means that it has ended, which is reported below.
    child.stdin.on("error", () => {});
    child.stdout.setEncoding("utf8").on("data", (text: string) => this.#onOutput(text));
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

  get broken(): boolean {
    return this.#failure !== undefined;
  }

  ask(text: string, timeout: number): Promise<Response> {
    const stopWatching = watchdog(
      () => (this.#answered ? timeout : preparationTime(timeout)),
      () =>
        this.stop(
          "hung",
          hungFor(timeout) + (this.#answered ? "" : ". Each reply must end its line and be flushed"),
        ),
    );
    return new Promise<Response>((deliver) => {
      this.#deliver = deliver;
      if (this.broken) this.ended.then(() => this.#deliverFailure());
      else this.#child.stdin.write(`${text}\n`);
    }).finally(stopWatching);
  }

  stop(kind: ProgramFailure["kind"] = "broken", cause = "it was stopped"): void {
    this.#failure ??= { kind, cause };
    if (this.#child.pid !== undefined) this.groups.end(this.#child.pid);
  }

  #onOutput(text: string): void {
    if (this.broken) return;
    this.#stdout += text;
    if (this.#stdout.length > LONGEST_REPLY) this.stop("broken", "it wrote a line that never ends");
    else if (text.includes("\n")) this.#takeLines();
  }

  #takeLines(): void {
    const lines = this.#stdout.split("\n");
    this.#stdout = lines.pop() ?? "";
    const [reply, extra] = lines.filter((line) => line.trim() !== "");
    if (reply === undefined) return;
    const deliver = this.#deliver;
    if (!deliver || extra !== undefined) {
      const start = JSON.stringify(reply.slice(0, 200));
      this.stop(
        "broken",
        `it wrote more than one line for a batch: ${start}. Other output belongs on stderr`,
      );
      return;
    }
    this.#answered = true;
    this.#deliver = undefined;
    deliver({ text: reply, stderr: this.#stderrTail() });
  }

  #deliverFailure(): void {
    if (this.#failure) this.#deliver?.({ ...this.#failure, stderr: this.#stderrTail() });
  }

  #stderrTail(): string {
    return this.#stderr && withoutFolder(this.#stderr, this.folder);
  }
}
