// Discrete laws with so many values that they are shared, and never written out for each agent.
import { createHash } from "node:crypto";
import type { DiscreteLaw } from "./distribution.ts";

/** A list of more numbers than this is long. */
export const MOST_LISTED = 10_000;

export function isLongLaw(data: unknown): data is DiscreteLaw {
  const law = data as DiscreteLaw | undefined;
  return law?.kind === "discrete" && law.values.length > MOST_LISTED;
}

const digests = new WeakMap<DiscreteLaw, string>();

function digestOf(law: DiscreteLaw): string {
  const digest =
    digests.get(law) ??
    createHash("sha256")
      .update(new Float64Array(law.values))
      .update(new Float64Array(law.chances))
      .digest("hex");
  digests.set(law, digest);
  return digest;
}

/** Short text that is the same for equal data with laws in it. */
export function keyWithLaws(data: unknown): string {
  return JSON.stringify(data, (_, part) => (isLongLaw(part) ? digestOf(part) : part));
}
