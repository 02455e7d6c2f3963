import { extname } from "node:path";

export const EXTENSION = extname(import.meta.url);
export const FROM_SOURCE = EXTENSION === ".ts";

/** The URL of one of this package's modules, by its path from this folder, in source and compiled alike. */
export function moduleUrl(path: string): string {
  return new URL(path + EXTENSION, import.meta.url).href;
}
