// Mechanisms and strategies, as named. Whoever loads them checks their names and options.
import { isAbsolute, relative } from "node:path";
import { InputError, type InputPath } from "../common/errors.ts";
import { nearest } from "../common/spelling.ts";
import type { Choice } from "../results/scenario.ts";
import { asJson } from "./data.ts";
import { unknownName } from "./names.ts";
import type { ChoiceFields } from "./schema.ts";

export function portableName(name: string, folder: string): string {
  if (!/[./\\]/.test(name)) return name.toLowerCase();
  return (isAbsolute(name) ? `./${relative(folder, name)}` : name).replaceAll("\\", "/");
}

export function readChoice(choice: ChoiceFields, path: InputPath, folder: string): Choice {
  if (typeof choice === "string") return { name: portableName(choice, folder), options: {} };
  const { name, command } = choice;
  const given = (choice.options ?? []).filter(([, value]) => value !== undefined);
  const options = Object.fromEntries(given.map(([key, value]) => [key, asJson(value, [...path, key])]));
  if (command) {
    if (name !== undefined && name !== "command")
      throw new InputError("Give either name or command, not both.", [...path, "command"]);
    return { name: "command", options: { command, ...options } };
  }
  if (name !== undefined) return { name: portableName(name, folder), options };
  const keys = path[0] === "mechanism" ? ["name", "command"] : ["name"];
  const slip = given.find(([key]) => nearest(key, keys))?.[0];
  if (slip !== undefined) throw new InputError(unknownName("key", slip, keys), [...path, slip]);
  throw new InputError(`A ${keys.join(" or a ")} is needed beside the options.`, path);
}
