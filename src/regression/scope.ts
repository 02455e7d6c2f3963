import { existsSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { InputError } from "../common/errors.ts";
import { loadScenarios } from "../scenario/load.ts";
import type { Entry } from "./baseline.ts";

/** Which of a baseline's scenarios a run on some paths speaks of. */
export class Scope {
  readonly #home: string;
  readonly #paths: Set<string>;
  readonly #files: Map<string, string>;

  constructor(paths: readonly string[], baseline: string) {
    this.#home = dirname(resolve(baseline));
    this.#paths = new Set(paths.map((path) => resolve(path)));
    this.#files = new Map(
      loadScenarios(paths).map(({ scenario, folder }) => [
        scenario.name,
        resolve(folder, scenario.file ?? ""),
      ]),
    );
  }

  /** A scenario's file, as a baseline spells it. */
  fileOf(name: string): string {
    return relative(this.#home, this.#files.get(name) ?? this.#home).replaceAll(sep, "/");
  }

  /** Whether its file, or the folder that held it, was named. */
  covers({ file }: Entry): boolean {
    const path = resolve(this.#home, file);
    return this.#paths.has(path) || this.#paths.has(dirname(path));
  }

  /** No run can name a folder that is not there, so such an entry would otherwise be skipped for ever. */
  isStranded({ file }: Entry): boolean {
    return !existsSync(dirname(resolve(this.#home, file)));
  }

  /** Entries go by name, so one from a file that was not named must not be taken for one that was. */
  refuseNamesakes(entries: readonly Entry[]): void {
    for (const entry of entries) {
      if (!this.#files.has(entry.name) || this.covers(entry) || !existsSync(resolve(this.#home, entry.file)))
        continue;
      throw new InputError(
        `The baseline has another scenario called ${JSON.stringify(entry.name)}, from ${entry.file}. ` +
          "Rename one, or check both files in one run.",
      );
    }
  }
}
