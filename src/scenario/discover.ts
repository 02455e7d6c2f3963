import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { didYouMean } from "../common/spelling.ts";
import { fileError, onDisk } from "./files.ts";

export const EXTENSION = /\.(ya?ml|json)$/i;

const NOT_SCENARIOS =
  /^[.~]|\.schema\.json$|^((package(-lock)?|[jt]sconfig(\..*)?|biome|deno|results|baseline)\.json|pnpm-(lock|workspace)\.yaml)$/i;

/** UTF-8 bytes sort as code points do, on every machine and in every locale. */
function byCodePoint(first: string, second: string): number {
  return Buffer.compare(Buffer.from(first), Buffer.from(second));
}

function isFolder(path: string): boolean {
  return onDisk(path, () => statSync(path)).isDirectory();
}

function nearestSibling(path: string): string {
  try {
    return didYouMean(basename(path), readdirSync(dirname(path)).sort(byCodePoint));
  } catch {
    return "";
  }
}

/** The file itself, or the scenario files directly inside a folder. */
export function scenarioFiles(path: string): string[] {
  if (!onDisk(path, () => statSync(path, { throwIfNoEntry: false }))) {
    throw fileError(path, undefined, `No such file or folder.${nearestSibling(path)}`);
  }
  if (/\.([cm]?[jt]s|py)$/i.test(path) && !isFolder(path)) {
    throw fileError(
      path,
      undefined,
      "This is code. Run a scenario that names it as its `mechanism` or among its `strategies`.",
    );
  }
  if (!isFolder(path)) return [path];
  const files = onDisk(path, () => readdirSync(path))
    .filter((name) => EXTENSION.test(name) && !NOT_SCENARIOS.test(name))
    .sort(byCodePoint)
    .map((name) => join(path, name))
    .filter((file) => !isFolder(file));
  if (files.length === 0)
    throw fileError(path, undefined, "This folder has no scenario files (.yaml, .yml or .json).");
  return files;
}
