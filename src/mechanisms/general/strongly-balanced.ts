import * as z from "zod";
import { parseOptions } from "../../common/options.ts";
import { didYouMean } from "../../common/spelling.ts";
import { type AnyMechanism, declaredClaims, defineMechanism, refuse } from "../../play/mechanism.ts";
import { LEFTOVERS, withStrongBalance } from "./strong-balance.ts";

/** `withStrongBalance` for scenario files, around any of the given mechanisms. */
export function stronglyBalanced(mechanisms: readonly AnyMechanism[]): AnyMechanism {
  const names = mechanisms.map(({ name }) => name);
  return defineMechanism({
    name: "strongly-balanced",
    description: "Any built-in mechanism, with one random agent left out to take the surplus.",
    options: z.strictObject({
      inner: z
        .union([z.string(), z.looseObject({ name: z.string() })])
        .describe("The built-in mechanism to run on the rest: its name, or {name, ...its options}."),
      leftovers: LEFTOVERS,
    }),
    prepare(market, { inner, leftovers }) {
      const { name, ...options } = typeof inner === "string" ? { name: inner } : inner;
      const mechanism = mechanisms[names.indexOf(name)];
      if (!mechanism) {
        refuse(
          `\`inner\` must be one of ${names.join(", ")}, not "${name}".${didYouMean(name, names)}`,
          "inner",
        );
      }
      const balanced = withStrongBalance(mechanism, { leftovers });
      return { balanced, state: balanced.prepare(market, checkedOptions(mechanism, options)) };
    },
    claims: (market, { balanced, state }) => declaredClaims(balanced, market, state),
    run: ({ balanced, state }, round) => balanced.run(state, round),
  });
}

function checkedOptions({ name, options }: AnyMechanism, given: unknown): unknown {
  const checked = parseOptions(options ?? z.unknown(), given);
  if ("data" in checked) return checked.data;
  const { path, message } = checked.issue;
  const keys = path.map(String);
  const what = keys.length > 0 ? `The option ${keys.join(".")} of ${name} is` : `The options of ${name} are`;
  return refuse(`${what} wrong: ${message}.`, "inner", ...keys);
}
