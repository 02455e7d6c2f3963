import { listOf } from "../../common/wording.ts";
import type { Scenario } from "../../results/scenario.ts";
import { codeIn, differingFiles, type Fingerprint, Fingerprints } from "../identity/fingerprint.ts";
import { describeRelease, type Release, sameRelease } from "../identity/release.ts";
import type { LocatedScenario } from "../job.ts";
import type { Offer } from "./protocol.ts";

/** The code that a worker may run: that of the scenarios it was started with. No path comes from a job. */
export class Permits {
  readonly #release: Release;
  readonly #scenarios: readonly LocatedScenario[];
  readonly #atStart = new Fingerprints();

  constructor(release: Release, scenarios: readonly LocatedScenario[]) {
    this.#release = release;
    this.#scenarios = scenarios.filter((permitted) => this.#atStart.of(permitted).length > 0);
  }

  /** The worker's own folder in which the run's code is found; or why there is none. */
  decide({ release, code }: Offer): { folder: string } | { refusal: string } {
    if (!sameRelease(release, this.#release)) {
      const [ours, theirs] = [this.#release, release].map(describeRelease);
      return { refusal: `it has ${ours}, and the run has ${theirs}. Install the same version on both.` };
    }
    if (code.length === 0) return { folder: process.cwd() };
    const folders = [...new Set(this.#scenarios.map(({ folder }) => folder))];
    const objections = folders.map((folder) =>
      code.flatMap((wanted) => this.#objection(wanted, folder) ?? []),
    );
    const match = objections.findIndex(({ length }) => length === 0);
    if (match >= 0) return { folder: folders[match] };
    // The folder that knows most of the names has the most telling reason.
    const unknown = (at: number) => code.filter(({ name }) => !this.#naming(name, folders[at])).length;
    const [nearest] = [...folders.keys()].sort((a, b) => unknown(a) - unknown(b));
    return { refusal: objections[nearest]?.[0] ?? notPermitted(code[0].name) };
  }

  #naming(name: string, folder: string): LocatedScenario | undefined {
    return this.#scenarios.find((known) => known.folder === folder && codeIn(known.scenario).has(name));
  }

  #objection(wanted: Fingerprint, folder: string): string | undefined {
    const permitted = this.#naming(wanted.name, folder);
    if (!permitted) return notPermitted(wanted.name);
    const [before, now] = [this.#atStart, new Fingerprints()].map(
      (fingerprints) => fingerprints.of(permitted).filter(({ name }) => name === wanted.name)[0],
    );
    // Its threads may hold either the old code or the new.
    const changed = differingFiles(before, now);
    if (changed.length > 0) return `${listOf(changed)} changed after it started. Restart it.`;
    const different = differingFiles(now, wanted);
    if (different.length === 0) return undefined;
    return `it has another version of ${listOf(different)}. Give it the run's files, and restart it.`;
  }
}

function notPermitted(name: string): string {
  const remedy = "To allow that, name the scenario when you start it: `deviations worker --redis URL FILE`.";
  return `it was not started with a scenario that runs ${name}. ${remedy}`;
}

/** Code that a job's scenario names, though the offer that was accepted did not. */
export function undeclaredCode(scenario: Scenario, { code }: Offer): string | undefined {
  return [...codeIn(scenario).keys()].find((name) => !code.some((declared) => declared.name === name));
}
