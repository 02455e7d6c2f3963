import { FROM_SOURCE, moduleUrl } from "../module-url.ts";

/** What a thread or a process needs in order to load this package. */
export const LOADER_FLAGS = FROM_SOURCE ? ["--import", moduleUrl("runner/pool/from-source.js")] : [];

/** Threads share these with their process. Its other flags, such as `--eval` and `--inspect`, are its own. */
export const HEAP_FLAGS = process.execArgv.filter((flag) =>
  /^--(max[-_][\w-]+[-_]size|expose[-_]gc)/.test(flag),
);
