import { listOf } from "../../common/wording.ts";
import type { PackedScenario } from "../../results/packing.ts";
import { codeIn, differingFiles, type Fingerprint, Fingerprints } from "../identity/fingerprint.ts";
import { describeRelease, type Release, sameRelease } from "../identity/release.ts";
import type { LocatedScenario } from "../job.ts";
import type { Requirements } from "./protocol.ts";

/** The code that a worker may run: that of the scenarios it was started with. No path comes from a job. */
export class Allowlist {
  private readonly release: Release;
  readonly #scenarios: readonly LocatedScenario[];
  readonly #atStart = new Fingerprints();

  constructor(release: Release, scenarios: readonly LocatedScenario[]) {
    this.release = release;
    this.#scenarios = scenarios.filter((allowed) => this.#atStart.of(allowed).length > 0);
  }

  /** The worker's own folder in which the run's code is found; or why there is none. */
  decide({ release, code }: Requirements): { folder: string } | { refusal: string } {
    if (!sameRelease(release, this.release)) {
      const [ours, theirs] = [this.release, release].map(describeRelease);
      return { refusal: `it has ${ours}, and the run has ${theirs}. Install the same version on both.` };
    }
    if (code.length === 0) return { folder: process.cwd() };
    const folders = [...new Set(this.#scenarios.map(({ folder }) => folder))];
    const refusals = folders.map((folder) => code.flatMap((wanted) => this.#refusal(wanted, folder) ?? []));
    const match = refusals.findIndex(({ length }) => length === 0);
    if (match >= 0) return { folder: folders[match] };
    // The folder that knows most of the names has the most telling reason.
    const unknown = (at: number) =>
      code.filter(({ name }) => !this.#scenarioNaming(name, folders[at])).length;
    const [nearest] = [...folders.keys()].sort((a, b) => unknown(a) - unknown(b));
    return { refusal: refusals[nearest]?.[0] ?? notAllowed(code[0].name) };
  }

  #scenarioNaming(name: string, folder: string): LocatedScenario | undefined {
    return this.#scenarios.find((known) => known.folder === folder && codeIn(known.scenario).has(name));
  }

  #refusal(wanted: Fingerprint, folder: string): string | undefined {
    const allowed = this.#scenarioNaming(wanted.name, folder);
    if (!allowed) return notAllowed(wanted.name);
    const [before, now] = [this.#atStart, new Fingerprints()].map(
      (fingerprints) => fingerprints.of(allowed).filter(({ name }) => name === wanted.name)[0],
    );
    // Its threads may hold either the old code or the new.
    const changed = differingFiles(before, now);
    if (changed.length > 0) return `${listOf(changed)} changed after it started. Restart it.`;
    const different = differingFiles(now, wanted);
    if (different.length === 0) return undefined;
    return `it has another version of ${listOf(different)}. Give it the run's files, and restart it.`;
  }
}

function notAllowed(name: string): string {
  const remedy = "To allow that, name the scenario when you start it: `deviations worker --redis URL FILE`.";
  return `it was not started with a scenario that runs ${name}. ${remedy}`;
}

/** Code that a job's scenario names, though the requirements that were accepted did not. */
export function undeclaredCode(scenario: PackedScenario, { code }: Requirements): string | undefined {
  return [...codeIn(scenario).keys()].find((name) => !code.some((declared) => declared.name === name));
}
