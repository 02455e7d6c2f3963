#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { isFault, isInputError, messageOf } from "../common/errors.ts";
import { VERSION } from "../common/package.ts";
import { addCheck } from "./check.ts";
import { addHunt } from "./hunt.ts";
import { addInit } from "./init.ts";
import { addList } from "./list.ts";
import { addReplay } from "./replay.ts";
import { addReport } from "./report.ts";
import { addRun } from "./run.ts";
import { STATUS } from "./status.ts";
import { printable } from "./text.ts";
import { addWorker } from "./worker.ts";

const program = new Command("deviations")
  .description("Tests whether an auction is really truthful.")
  .version(VERSION)
  .exitOverride();
for (const add of [addRun, addReport, addReplay, addHunt, addWorker, addCheck, addInit, addList])
  add(program);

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
