// Who takes part, and who owns what, before any prior is read.
import { InputError, type InputPath } from "../common/errors.ts";
import type { Role } from "../market/spec.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import { quote } from "./names.ts";
import type { AgentFields, ScenarioFields, StockFields } from "./schema.ts";

export interface DeclaredAgent {
  id: string;
  role: Role;
  group: string;
  owns: readonly string[];
  /** How many of each, where her items are given as a mapping. */
  units?: readonly number[];
  fields: AgentFields;
  /** Her entry in the file. */
  path: InputPath;
}

export function namesOf(stock: StockFields | undefined): string[] | undefined {
  return stock instanceof Map ? [...stock.keys()] : stock;
}

function agentsOf(fields: AgentFields, role: Role, path: InputPath): DeclaredAgent[] {
  const { id, count } = fields;
  const items = namesOf(fields.items);
  const units = fields.items instanceof Map ? [...fields.items.values()] : undefined;
  const refuse = (key: string, cause: string) => new InputError(cause, [...path, key]);
  if (items?.length && !units && (count ?? 1) > 1) {
    const fix =
      role === "seller" ? "Leave items out, and each seller owns an item of her name." : "List each owner.";
    throw refuse("count", `With count ${count}, each of these items would have several owners. ${fix}`);
  }
  if (role === "seller" && items?.length === 0) {
    throw refuse("items", "A seller needs an item. Leave items out, and she owns one of her name.");
  }
  const ids = count === undefined ? [id] : Array.from({ length: count }, (_, i) => `${id}${i + 1}`);
  return ids.map((own) => ({
    id: own,
    role,
    group: id,
    owns: items ?? (role === "seller" ? [own] : []),
    units,
    fields,
    path,
  }));
}

/** `taken` holds the ids of agents who come from elsewhere. */
export function readAgents(fields: ScenarioFields, taken: readonly string[]): DeclaredAgent[] {
  const agents: DeclaredAgent[] = [];
  // Groups and agents share one set of names, since a baseline and the results may name either.
  const used = new Set(taken);
  for (const role of ["buyer", "seller", "trader"] as const) {
    const entries: AgentFields[] = fields[`${role}s`] ?? [];
    for (const [i, entry] of entries.entries()) {
      const path = [`${role}s`, i];
      checkLimit(taken.length + agents.length + (entry.count ?? 1), LIMITS.agents, "agents", [
        ...path,
        "count",
      ]);
      const added = agentsOf(entry, role, path);
      for (const id of new Set([entry.id, ...added.map((agent) => agent.id)])) {
        if (used.has(id)) throw new InputError(`The id ${quote(id)} is used twice.`, [...path, "id"]);
        used.add(id);
      }
      agents.push(...added);
    }
  }
  return agents;
}

/** The agents' items, in the file's order. */
export function ownedItems(agents: readonly DeclaredAgent[]): string[] {
  const owners = new Map<string, DeclaredAgent>();
  for (const agent of agents) {
    const { id, owns, units, path } = agent;
    for (const [i, item] of owns.entries()) {
      const owner = owners.get(item);
      // Only a good that some owner counts in units can be shared.
      if (owner && (owner === agent || !(units ?? owner.units))) {
        const shared = `has two owners, ${quote(owner.id)} and ${quote(id)}. For units of one good, write items: {${item}: 1}`;
        throw new InputError(`The item ${quote(item)} ${owner === agent ? "is listed twice" : shared}.`, [
          ...path,
          "items",
          i,
        ]);
      }
      checkLimit(owners.set(item, owner?.units ? owner : agent).size, LIMITS.items, "items", [
        ...path,
        "items",
      ]);
    }
  }
  return [...owners.keys()];
}
