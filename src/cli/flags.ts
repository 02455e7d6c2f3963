import { type Command, InvalidArgumentError, Option } from "commander";
import { isOwnClaim } from "../common/claim-file.ts";
import { InputError } from "../common/errors.ts";
import { grouped } from "../common/wording.ts";
import type { Claim } from "../play/mechanism.ts";
import type { RunOptions } from "../results/scenario.ts";
import { withoutUrls } from "../runner/cluster/address.ts";
import { DEFAULT_OPTIONS } from "../runner/job.ts";
import { DEFAULT_TIMEOUT, type PoolOptions } from "../runner/pool/pool.ts";

export function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    const count = Number(text.replaceAll("_", ""));
    if (Number.isInteger(count) && count >= 1 && count <= most) return count;
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${grouped(most)}.`);
  };
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a positive number of seconds.");
}

export function withPoolFlags(command: Command): Command {
  return command
    .option("--workers <n>", "threads to run on (default: one for each core)", wholeNumber(256))
    .option(
      "--timeout <seconds>",
      "the longest that one run of your own code may take",
      seconds,
      DEFAULT_TIMEOUT,
    );
}

export function withSeedFlag(command: Command): Command {
  return command.option(
    "--seed <seed>",
    "any text; the same seed gives the same results",
    DEFAULT_OPTIONS.seed,
  );
}

/** The URL is read later, and kept out of the command's usage errors, since those repeat what was typed. */
export function redisOption(command: Command, meaning: string): Option {
  command.configureOutput({ outputError: (text, write) => write(withoutUrls(text)) });
  return new Option("--redis <url>", meaning);
}

/** A missing file's name would be printed, password and all. */
export function checkPaths(paths: readonly string[]): void {
  if (paths.some((path) => withoutUrls(path) !== path))
    throw new InputError("A Redis URL goes after --redis.");
}

export type AnalysisFlags = RunOptions & PoolOptions & { redis?: string; wait: number };

/** The flags of every command that analyses scenarios. */
export function withAnalysisFlags(command: Command): Command {
  const method = new Option(
    "--method <method>",
    "auto is exact when the priors are finite and the market is small",
  )
    .choices(["auto", "exact", "sampled"])
    .default(DEFAULT_OPTIONS.method);
  command.argument("[paths...]", "scenario files and folders", ["scenarios"]);
  withSeedFlag(command)
    .option("--markets <n>", "type profiles to sample", wholeNumber(1e10))
    .option("--runs <n>", "the most runs of the mechanism in each scenario", wholeNumber(1e15))
    .addOption(method);
  return withPoolFlags(command)
    .addOption(redisOption(command, "run on the workers that watch this Redis, and not on this machine"))
    .option("--wait <seconds>", "with --redis, how long to wait for a worker", seconds, 10);
}

export function runOptionsOf({ seed, method, markets, runs }: RunOptions): RunOptions {
  return { seed, method, markets, runs };
}

/** Takes a built-in claim among these, or the path of a user's own. */
export function claimOption(meaning: string, claims: readonly Claim[]): Option {
  return new Option("--claim <claim>", meaning).choices(claims).argParser((text) => {
    const claim = text.replaceAll("\\", "/");
    if (claims.some((known) => known === claim) || isOwnClaim(claim)) return claim;
    throw new InvalidArgumentError(
      `Allowed choices are ${claims.join(", ")}, or the path of your own claim.`,
    );
  });
}
