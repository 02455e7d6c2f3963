// Mechanisms and strategies, as named. Whoever loads them checks their names and options.
import { isAbsolute, relative } from "node:path";
import { InputError, type InputPath } from "../common/errors.ts";
import { nearest } from "../common/spelling.ts";
import type { MarketSpec } from "../market/spec.ts";
import type { Choice, Scenario } from "../results/scenario.ts";
import { asJson } from "./data.ts";
import { Names, quote, unknownName } from "./names.ts";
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

export function readBaseline(
  entries: Map<string, ChoiceFields>,
  market: MarketSpec,
  folder: string,
): Scenario["baseline"] {
  if (entries.size === 0) throw new InputError("The baseline names no agent.", ["baseline"]);
  const names = new Names("agent", [...new Set(market.agents.flatMap(({ id, group }) => [group, id]))]);
  const members = new Map<string, number[]>(names.all.map((name) => [name, []]));
  for (const [index, { id, group }] of market.agents.entries()) {
    for (const name of new Set([id, group])) members.get(name)?.push(index);
  }
  const covered = new Set<number>();
  return [...entries].map(([name, strategy]) => {
    const path = ["baseline", name];
    const agents = members.get(names.all[names.position(name, path)]) ?? [];
    for (const agent of agents) {
      if (covered.has(agent))
        throw new InputError(`${quote(market.agents[agent].id)} has two baseline strategies.`, path);
      covered.add(agent);
    }
    return { agents, strategy: readChoice(strategy, path, folder) };
  });
}
