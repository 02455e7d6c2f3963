import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../common/errors.ts";
import { PACKAGE_FOLDER } from "../common/package.ts";
import { writeAtomically } from "../common/write-atomically.ts";
import { printable } from "./text.ts";

const FILES = ["auction.ts", "auction.yaml"];

export function register(program: Command): void {
  program
    .command("init")
    .description("write a working mechanism and scenario to edit")
    .argument("[folder]", "where they go; no file is ever replaced", "scenarios")
    .action(initCommand);
}

function initCommand(folder: string): void {
  const targets = FILES.map((name) => join(folder, name));
  const taken = targets.find(isTaken);
  if (taken) throw new InputError(`${taken} already exists, so nothing was written. Name another folder.`);
  const example = (name: string) =>
    readFileSync(join(PACKAGE_FOLDER, "examples", "sealed-bid", name), "utf8");
  writeAtomically(FILES.map((name, position) => [targets[position], example(name)]));
  const next = folder === "scenarios" ? "npx deviations run" : "give that folder to npx deviations run";
  console.log(printable(`Wrote ${targets.join(" and ")}.\nNext: ${next}`));
}

/** A link counts, even one that leads nowhere. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    // Writing will say what is wrong with the folder.
    return false;
  }
}
