// One long law or log as front-coded text, and back.
import { createHash } from "node:crypto";
import * as z from "zod";
import { fromSharedJson } from "../common/shared-json.ts";
import type { DiscreteLaw } from "../numerics/distributions/distribution.ts";
import { isLongLaw, MOST_LISTED } from "../numerics/distributions/long-laws.ts";
import { frontCoded, frontDecoded } from "../numerics/front-coding.ts";

const text = z.string();
const packedData = z.union([
  // A column has few different chances, so `chanceOf` gives each value's as a position in `chances`.
  z.object({ kind: z.literal("discrete"), values: text, chances: text, chanceOf: text }),
  // `sizes` has the number of values in each auction.
  z.object({ kind: z.literal("auctions"), values: text, sizes: text }),
]);

export type PackedData = z.infer<typeof packedData>;
type Auctions = readonly (readonly number[])[];
export type LongData = DiscreteLaw | Auctions;

export function isLong(data: unknown): data is LongData {
  if (!Array.isArray(data)) return isLongLaw(data);
  return data.reduce((count, auction) => count + auction.length, 0) > MOST_LISTED;
}

/** Both ways are remembered, so that the stages of a run and the points of a sweep share one copy. */
const packings = new WeakMap<LongData, PackedData>();
const unpackings = new Map<string, WeakRef<LongData>>();

export function packed(data: LongData): PackedData {
  const known = packings.get(data);
  if (known) return known;
  const made = "kind" in data ? packedLaw(data) : packedLog(data);
  packings.set(data, made);
  unpackings.set(keyOf(made), new WeakRef(data));
  return made;
}

/** From packed data or their bytes. Undefined if they are damaged. */
export function unpacked(stored: unknown): LongData | undefined {
  const { data } = packedData.safeParse(fromSharedJson(stored));
  if (!data) return undefined;
  const key = keyOf(data);
  const known = unpackings.get(key)?.deref() ?? (data.kind === "discrete" ? lawFrom(data) : logFrom(data));
  if (known) unpackings.set(key, new WeakRef(known));
  return known;
}

function keyOf(data: PackedData): string {
  const hash = createHash("sha256");
  for (const part of Object.values(data)) hash.update(part).update(" ");
  return hash.digest("hex");
}

function packedLaw({ values, chances }: DiscreteLaw): PackedData {
  const positions = new Map<number, number>();
  const chanceOf = new Uint32Array(chances.length);
  chances.forEach((chance, at) => {
    if (!positions.has(chance)) positions.set(chance, positions.size);
    chanceOf[at] = positions.get(chance) ?? 0;
  });
  return {
    kind: "discrete",
    values: frontCoded(values),
    chances: frontCoded([...positions.keys()]),
    chanceOf: frontCoded(chanceOf),
  };
}

function packedLog(auctions: Auctions): PackedData {
  const sizes = auctions.map(({ length }) => length);
  return { kind: "auctions", values: frontCoded(auctions.flat()), sizes: frontCoded(sizes) };
}

function lawFrom(data: Extract<PackedData, { kind: "discrete" }>): DiscreteLaw | undefined {
  const [values, different, chances] = [data.values, data.chances, data.chanceOf].map(frontDecoded);
  for (let at = 0; at < chances.length; at++) chances[at] = different[chances[at]] ?? Number.NaN;
  const sound =
    values.length === chances.length &&
    values.every((value, at) => chances[at] > 0 && (at === 0 ? value >= 0 : value > values[at - 1]));
  return sound ? { kind: "discrete", values, chances } : undefined;
}

function logFrom(data: Extract<PackedData, { kind: "auctions" }>): Auctions | undefined {
  const values = frontDecoded(data.values);
  let end = 0;
  const auctions = frontDecoded(data.sizes).map((size) => {
    end += size;
    return values.slice(end - size, end);
  });
  return end === values.length ? auctions : undefined;
}
