import { inspect } from "node:util";

export interface Copier {
  /** The copy of a field that is the same object however often it is asked for, if it has one. */
  sharedCopy(key: string, value: object): object | undefined;
  copyOfField(key: string, value: object): unknown;
  /** Told when a copy first has something to `reset`. */
  opened(copy: LazyCopy): void;
}

/** Shared between copies, or each would have a hidden class of its own. */
const ACCESSORS = new Map<string, PropertyDescriptor>();

/**
 * Has the fields of its source, and copies each when it is first read: a whole market is too much to copy for
 * every run. They are own accessors, so that spreading and `structuredClone` work, which a Proxy would break.
 */
export class LazyCopy {
  readonly #source: Record<string, unknown>;
  readonly #copier: Copier;
  readonly #keys: string[];
  /** The fields copied or written since the last reset. */
  #fields: Map<string, unknown> | undefined;

  constructor(source: object, copier: Copier) {
    this.#source = source as Record<string, unknown>;
    this.#copier = copier;
    this.#keys = Object.keys(source);
    this.#define();
  }

  /** What this is a copy of, whatever has been written to it. Anything else stands for itself. */
  static sourceOf<Source>(copy: Source): Source {
    return copy instanceof LazyCopy && #source in copy ? (copy.#source as Source) : copy;
  }

  // These are static so that a field added by a user cannot hide them.
  static reset(copy: LazyCopy): void {
    copy.#fields = undefined;
  }

  /** No accessor sees a field being added or deleted. */
  static restoreKeys(copy: LazyCopy): void {
    if (copy.#hasItsKeys()) return;
    const keys = copy.#keys;
    for (const key of Object.keys(copy).reverse()) if (!keys.includes(key)) Reflect.deleteProperty(copy, key);
    if (copy.#hasItsKeys()) return;
    for (const key of keys) Reflect.deleteProperty(copy, key);
    copy.#define();
  }

  /** How it differs from a new copy: the fields copied, written or added, and those deleted. */
  static changesTo(copy: LazyCopy): { written: [string, unknown][]; deleted: string[] } {
    const written = [...(copy.#fields ?? [])];
    if (copy.#hasItsKeys()) return { written, deleted: [] };
    for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(copy)))
      if ("value" in field) written.push([key, field.value]);
    return { written, deleted: copy.#keys.filter((key) => !Object.hasOwn(copy, key)) };
  }

  [inspect.custom](): object {
    return { ...this };
  }

  #hasItsKeys(): boolean {
    const keys = this.#keys;
    let at = 0;
    for (const key in this) if (key !== keys[at++]) return false;
    return at === keys.length;
  }

  #define(): void {
    for (const key of this.#keys) Reflect.defineProperty(this, key, this.#accessor(key));
  }

  #read(key: string): unknown {
    if (this.#fields?.has(key)) return this.#fields.get(key);
    const value = this.#source[key];
    if (typeof value !== "object" || value === null) return value;
    const shared = this.#copier.sharedCopy(key, value);
    if (shared) return shared;
    const copy = this.#copier.copyOfField(key, value);
    this.#write(key, copy);
    return copy;
  }

  #write(key: string, value: unknown): void {
    if (!this.#fields) this.#copier.opened(this);
    this.#fields ??= new Map();
    this.#fields.set(key, value);
  }

  #accessor(key: string): PropertyDescriptor {
    const accessor = ACCESSORS.get(key) ?? {
      enumerable: true,
      configurable: true,
      get(this: LazyCopy) {
        return this.#read(key);
      },
      set(this: LazyCopy, value: unknown) {
        this.#write(key, value);
      },
    };
    ACCESSORS.set(key, accessor);
    return accessor;
  }
}
