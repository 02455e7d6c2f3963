import { Command, CommanderError } from "commander";
import { isFault, isInputError, messageOf } from "../common/errors.ts";
import { VERSION } from "../common/package.ts";
import { STATUS } from "./status.ts";
import { printable } from "./text.ts";

const program = new Command("deviations")
  .description("Tests whether an auction is really truthful.")
  .version(VERSION)
  .exitOverride();
const COMMANDS = ["run", "report", "replay", "hunt", "worker", "check", "init", "list"];
// Only the command named is loaded, so that a run can start its threads before it loads the engine.
const named = COMMANDS.filter((name) => name === process.argv[2]);
for (const name of named.length > 0 ? named : COMMANDS) {
  const { register }: { register(program: Command): void } = await import(`./${name}.ts`);
  register(program);
}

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
