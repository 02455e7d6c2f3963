import { Command, CommanderError } from "commander";
import { isFault, isInputError, messageOf } from "../common/errors.ts";
import { VERSION } from "../common/package.ts";
import { STATUS } from "./status.ts";
import { printable } from "./text.ts";

const program = new Command("deviations")
  .description("Tests whether an auction is really truthful.")
  .version(VERSION)
  .exitOverride();
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  run: () => import("./run.ts"),
  report: () => import("./report.ts"),
  replay: () => import("./replay.ts"),
  hunt: () => import("./hunt.ts"),
  worker: () => import("./worker.ts"),
  check: () => import("./check.ts"),
  init: () => import("./init.ts"),
  list: () => import("./list.ts"),
};
// Only the command named is loaded, so that a run can start its threads before it loads the engine.
const named = Object.hasOwn(COMMANDS, process.argv[2])
  ? [COMMANDS[process.argv[2]]]
  : Object.values(COMMANDS);
for (const load of named) (await load()).register(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", () => {});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = statusOf(error);
}

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? STATUS.met : STATUS.badInput;
  const expected = isInputError(error) || isFault(error);
  console.error(printable(expected ? error.message : `deviations failed unexpectedly: ${messageOf(error)}`));
  return isInputError(error) ? STATUS.badInput : STATUS.fault;
}
