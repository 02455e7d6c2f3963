// A scenario between parsing and checking: mappings, lists and scalars.
import { InputError, type InputPath } from "../common/errors.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import { fold, quote } from "./names.ts";

export type Mapping = Record<string, unknown>;

/** A scalar such as `007` or `1.10`, which is one thing as a number and another as a name. */
export class Spelled {
  readonly value: number | boolean;
  readonly text: string;

  constructor(value: number | boolean, text: string) {
    this.value = value;
    this.text = text;
  }
}

export function meaningOf(data: unknown): unknown {
  return data instanceof Spelled ? data.value : data;
}

export function isMapping(data: unknown): data is Mapping {
  return Object.prototype.toString.call(data) === "[object Object]" && !(data instanceof Spelled);
}

/** The key as the mapping spells it. */
export function keyIn(mapping: Mapping, key: string): string | undefined {
  return Object.hasOwn(mapping, key) ? key : Object.keys(mapping).find((own) => fold(own) === fold(key));
}

export function describeData(data: unknown): string {
  if (data instanceof Spelled) return data.text;
  if (typeof data === "string") return quote(data);
  if (Array.isArray(data)) return `a list of ${data.length}`;
  if (isMapping(data)) return "a mapping";
  if (data === null || data === undefined) return "empty";
  return typeof data === "number" || typeof data === "boolean" ? String(data) : `a JavaScript ${typeof data}`;
}

/** Counts the nodes, and refuses data that is too deep, too large or circular. Other walks rely on this. */
export function measure(data: unknown): number {
  const path: (string | number)[] = [];
  let nodes = 0;
  const visit = (node: unknown): void => {
    checkLimit(++nodes, LIMITS.nodes, "values, with every alias written out", path);
    if (!Array.isArray(node) && !isMapping(node)) return;
    checkLimit(path.length + 1, LIMITS.nesting, "levels of nesting", path);
    for (const [key, child] of Array.isArray(node) ? node.entries() : Object.entries(node)) {
      path.push(key);
      visit(child);
      path.pop();
    }
  };
  visit(data);
  return nodes;
}

/** A copy with each scalar changed. */
export function mapScalars(
  data: unknown,
  change: (scalar: unknown, path: InputPath) => unknown,
  path: InputPath = [],
): unknown {
  if (Array.isArray(data)) return Array.from(data, (child, i) => mapScalars(child, change, [...path, i]));
  if (!isMapping(data)) return change(data, path);
  const entries = Object.entries(data).filter(([, child]) => child !== undefined);
  return Object.fromEntries(entries.map(([key, child]) => [key, mapScalars(child, change, [...path, key])]));
}

/** A copy that survives JSON unchanged. */
export function asJson(data: unknown, path: InputPath): unknown {
  const check = (scalar: unknown, at: InputPath) => {
    const value = meaningOf(scalar);
    if (typeof value === "number" && Number.isFinite(value)) return value + 0;
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    throw new InputError(
      `An option must be text, a finite number, true or false, not ${describeData(scalar)}.`,
      at,
    );
  };
  return mapScalars(data, check, path);
}
