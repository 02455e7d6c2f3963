// Commands to paste into a POSIX shell.
import type { Claim } from "../play/mechanism.ts";
import type { ScenarioResult } from "../results/format.ts";

function quoted(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Joined by `=`, a value that starts with a dash cannot be taken for another flag. */
function flag(name: string, value: string): string {
  return `--${name}${value.startsWith("-") ? "=" : " "}${quoted(value)}`;
}

export function runFlags({ options: { seed, markets, runs, method } }: ScenarioResult): string {
  return [
    flag("seed", seed),
    ...(markets === undefined ? [] : [flag("markets", String(markets))]),
    ...(runs === undefined ? [] : [flag("runs", String(runs))]),
    ...(method === "auto" ? [] : [flag("method", method)]),
  ].join(" ");
}

/** For the scenario's folder. Undefined if the scenario came from no file. */
export function repeatCommand(result: ScenarioResult): string | undefined {
  const { file } = result.scenario;
  if (file === undefined) return undefined;
  return `deviations run ${quoted(file.startsWith("-") ? `./${file}` : file)} ${runFlags(result)}`;
}

/** For the report's folder. Without `full`, replay prefers the shrunk market. */
export function replayCommand(scenario: string, claim: Claim, full: boolean): string {
  return `deviations replay results.json ${flag("scenario", scenario)} ${flag("claim", claim)}${full ? " --full" : ""}`;
}
