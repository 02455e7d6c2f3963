// YAML or JSON text as data, with a way back from a path to its line.
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, type YAMLMap } from "yaml";
import type { InputPath } from "../common/errors.ts";
import { isMapping, type Mapping, Spelled } from "./data.ts";
import { fileError } from "./files.ts";
import { parsePlainJson, withoutComments } from "./json.ts";
import { LIMITS } from "./limits.ts";
import { commaHint, fold, quote } from "./names.ts";
import { parseYaml, TOO_DEEP } from "./syntax.ts";

export interface Source {
  data: unknown;
  /** The line of the deepest node on the path that exists. */
  lineOf(path: InputPath): number;
}

function isMergeKey(node: unknown): boolean {
  return isScalar(node) && node.type === "PLAIN" && node.value === "<<";
}

function keyOf(node: unknown): string {
  return isScalar(node) ? String(node.value ?? "") : "";
}

/** Converts nodes itself, to keep how scalars are spelled and to resolve each alias in constant time. */
class YamlSource implements Source {
  private readonly file: string;
  readonly data: unknown;
  readonly #root: unknown;
  readonly #lines = new LineCounter();
  /** An anchor whose node is still being read has no entry, so an alias cannot contain itself. */
  readonly #anchors = new Map<string, { node: unknown; data: unknown }>();
  readonly #targets = new Map<unknown, unknown>();
  #merged = 0;

  constructor(text: string, file: string) {
    this.file = file;
    this.#root = parseYaml(text, file, this.#lines);
    this.data = this.#convert(this.#root, 1);
  }

  lineOf(path: InputPath): number {
    let [node, shown] = [this.#root, this.#root];
    for (const step of path) {
      node = this.#targets.get(node) ?? node;
      const pair = this.#pairIn(node, String(step));
      const entry = isSeq(node) ? node.items[Number(step)] : undefined;
      if (!pair && !entry) break;
      [node, shown] = pair ? [pair.value, pair.key] : [entry, entry];
    }
    return this.#line(shown);
  }

  #pairIn(node: unknown, key: string): YAMLMap["items"][number] | undefined {
    if (!isMap(node)) return undefined;
    const named = (matches: (own: string) => boolean) => node.items.find((pair) => matches(keyOf(pair.key)));
    return (
      named((own) => own === key) ?? named((own) => fold(own) === fold(key)) ?? named((own) => own === "<<")
    );
  }

  #line(node: unknown): number {
    return Math.max(1, this.#lines.linePos((isNode(node) && node.range?.[0]) || 0).line);
  }

  #refuse(node: unknown, cause: string): never {
    throw fileError(this.file, this.#line(node), cause);
  }

  #convert(node: unknown, depth: number): unknown {
    if (isAlias(node)) {
      const anchor = this.#anchors.get(node.source);
      if (!anchor) this.#refuse(node, `The alias *${node.source} needs an anchor that ends before it.`);
      this.#targets.set(node, anchor.node);
      return anchor.data;
    }
    if (!isNode(node)) return null;
    if (depth > LIMITS.nesting && !isScalar(node)) this.#refuse(node, TOO_DEEP);
    if (node.anchor) this.#anchors.delete(node.anchor);
    let data: unknown;
    if (isMap(node)) data = this.#mapping(node, depth);
    else if (isSeq(node)) data = node.items.map((item) => this.#convert(item, depth + 1));
    else if (isScalar(node)) {
      const { value, source = String(value) } = node;
      const respelled = (typeof value === "number" || typeof value === "boolean") && String(value) !== source;
      data = respelled ? new Spelled(value, source) : value;
    }
    if (node.anchor) this.#anchors.set(node.anchor, { node, data });
    return data;
  }

  #mapping(node: YAMLMap, depth: number): Mapping {
    const own = new Map<string, unknown>();
    const bases: unknown[] = [];
    for (const pair of node.items) {
      const key = keyOf(pair.key);
      if (node.flow && pair.value === null) {
        const fix = /^\d/.test(key)
          ? "Inside { } a comma ends an entry: write 1.5 for 1,5 and 1000 for 1,000."
          : "Write key: value, with a space after the colon.";
        this.#refuse(pair.key, `${quote(key)} has no value.${commaHint(key) || ` ${fix}`}`);
      }
      if (own.has(key)) this.#refuse(pair.key, `The key ${quote(key)} is repeated.`);
      const value = this.#convert(pair.value, depth + 1);
      if (isMergeKey(pair.key)) bases.push(value);
      else own.set(key, value);
    }
    for (const base of bases.flat()) {
      if (!isMapping(base)) this.#refuse(node, "Only mappings can be merged with <<.");
      for (const [key, value] of Object.entries(base)) {
        if (++this.#merged > LIMITS.nodes) this.#refuse(node, "The aliases merge too many values.");
        if (!own.has(key)) own.set(key, value);
      }
    }
    return Object.fromEntries(own);
  }
}

export function parseSource(written: string, file: string): Source {
  const isJson = /\.json$/i.test(file) && /^\s*[{[/]/.test(written);
  const text = isJson ? withoutComments(written) : written;
  const plain = isJson && parsePlainJson(text);
  if (!plain) return new YamlSource(text, file);
  return { data: plain.data, lineOf: (path) => new YamlSource(text, file).lineOf(path) };
}
