import { createHash } from "node:crypto";
import { Fault, InputError, type InputPath, isFault, isInputError, messageOf } from "../common/errors.ts";
import type { Task } from "../engine/tasks/stages.ts";
import { isTooManyBranches, TooManyBranches } from "../play/branches.ts";
import type { PackedScenario } from "../results/packing.ts";
import type { RunOptions } from "../results/scenario.ts";

export const DEFAULT_OPTIONS: RunOptions = { seed: "1", method: "auto" };

/** A scenario as a worker needs it. */
export interface Assignment {
  /** The same for the same scenario, on any machine. */
  key: string;
  scenario: PackedScenario;
  /** Where its plug-ins' paths start from. */
  folder: string;
}

export type LocatedScenario = Omit<Assignment, "key">;

export interface Job extends Assignment {
  task: Task;
}

/** Somewhere to run jobs. */
export interface Backend {
  /** How many jobs it can work on at once. */
  readonly width: number;
  /** Resolves to a `Reply` as JSON text, also when the task fails. Rejects only if the backend itself does. */
  run(job: Job): Promise<string>;
  close(): Promise<void>;
}

export type Reply = { output: unknown } | { error: Failure };

interface Failure {
  kind: "input" | "fault" | "branches";
  message: string;
  path?: InputPath;
}

export function digest(data: unknown): string {
  const content = data instanceof Uint8Array ? data : JSON.stringify(data);
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

export function failureReply(error: unknown): string {
  const kind = isInputError(error) ? "input" : isTooManyBranches(error) ? "branches" : "fault";
  const message =
    kind !== "fault" || isFault(error) ? messageOf(error) : `A worker failed: ${messageOf(error)}`;
  return JSON.stringify({
    error: { kind, message, path: isInputError(error) ? error.path : undefined },
  } satisfies Reply);
}

export function isFailure(reply: string): boolean {
  return reply.startsWith('{"error":');
}

/** The task's output; or its error, thrown as it was in the worker. */
export function openReply(text: string): unknown {
  const reply: Reply = JSON.parse(text);
  if (!("error" in reply)) return reply.output;
  const { kind, message, path } = reply.error;
  if (kind === "input") throw new InputError(message, path ?? []);
  throw kind === "branches" ? new TooManyBranches(message) : new Fault(message);
}
