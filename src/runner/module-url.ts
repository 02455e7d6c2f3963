import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PACKAGE_FOLDER } from "../common/package.ts";

export const FROM_SOURCE = import.meta.url.endsWith(".ts");
export const CODE_FOLDER = join(PACKAGE_FOLDER, FROM_SOURCE ? "src" : "dist/src");

/** The URL of one of this package's files, by its path in `src`. In a build it must be an entry: see scripts/build.ts. */
export function moduleUrl(path: string): string {
  return pathToFileURL(join(CODE_FOLDER, FROM_SOURCE ? path : path.replace(/ts$/, "js"))).href;
}
