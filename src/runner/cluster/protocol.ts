// What runs and workers tell each other through Redis. All of it is data, and is checked on arrival.
//
// A run posts its requirements (a release, and users' code) for each set of code that its scenarios name, and
// each has a queue of its own. A worker answers them all, and takes jobs only from the queues that it accepts.
// So a refusal costs no job, and runs never mix.

import * as z from "zod";
import { STAGES, type Task } from "../../engine/tasks/stages.ts";
import { type PackedScenario, unpackedScenario } from "../../results/packing.ts";
import { storedScenario } from "../../results/scenario.ts";

export const PREFIX = "deviations";
/** Milliseconds between polls of the other side. */
export const POLL_INTERVAL = 200;
/** A worker that is silent for this long is taken for dead, and its shards go to others. */
export const WORKER_LEASE = 5000;
/** Workers clear away the keys of a run that is silent for this long. */
export const RUN_LEASE = 60_000;

/** For a shard that keeps losing its workers, though it is not seen to end them. */
export const MOST_REDELIVERIES = 10;

/** Strict, because it goes into key patterns. */
export const ID = /^[0-9a-f]{16}$/;

/** Every version must be able to read this much, to say why it refuses. */
export const requirementsSchema = z.object({
  release: z.object({ version: z.string(), code: z.string() }),
  code: z.array(z.object({ name: z.string(), files: z.array(z.tuple([z.string(), z.string()])) })),
});
export type Requirements = z.infer<typeof requirementsSchema>;

export const workerStatusSchema = z.object({
  name: z.string(),
  threads: z.int().min(1),
  /** By queue. */
  answers: z.record(z.string(), z.object({ refusal: z.string().optional() })),
});
export type WorkerStatus = z.infer<typeof workerStatusSchema>;

/** A queued job. Its scenario is stored once, under `keyOf(queue, "scenario", key)`. */
export interface Shard {
  key: string;
  task: Task;
}

const shardSchema = z.strictObject({
  key: z.string().regex(/^[0-9a-f]{32}$/),
  task: z.strictObject({
    stage: z.enum(Object.keys(STAGES)),
    input: z.looseObject({}),
    limit: z.strictObject({ left: z.number(), cost: z.number() }).optional(),
  }),
});

export function isShard(data: unknown): data is Shard {
  return shardSchema.safeParse(data).success;
}

export function isScenario(data: unknown): data is PackedScenario {
  return storedScenario.safeParse(unpackedScenario(Object(data))).success;
}

export function keyOf(...parts: string[]): string {
  return [PREFIX, ...parts].join(":");
}
