import * as z from "zod";
import { CLAIMS } from "../../claims/index.ts";
import { type AnyMechanism, defineMechanism, refuse } from "../../play/mechanism.ts";
import { batchingFor, EFFORT, runProgram, statedCost } from "./program-run.ts";
import { Protocol } from "./protocol.ts";

const command = defineMechanism({
  name: "command",
  description: "A program in any language that reads reports and writes outcomes, as JSON lines.",
  options: z.strictObject({
    command: z.array(z.string()).min(1).describe("The program and its arguments. No shell is used."),
    claims: z.array(z.enum(CLAIMS)).default([]).describe("What it claims."),
    ratio: z.number().min(1).optional().describe("Its declared bound on optimal welfare over its own."),
    options: z.unknown().default({}).describe("Passed to the program as written."),
    coins: z
      .boolean()
      .default(false)
      .describe("Whether every run gets a seed. If not, a run may ask for one."),
    priors: z.boolean().default(false).describe("Whether the program is sent the priors."),
    cost: statedCost.describe(
      "Roughly the nanoseconds that a run takes. A slow program gets smaller samples.",
    ),
  }),
  prepare(market, { command, options, priors, cost = EFFORT.run, ...settings }) {
    if (priors && (market.correlated || market.agents.some(({ prior }) => prior.estimated)))
      refuse(
        "A command can be sent only independent priors, with no formula of a continuous draw.",
        "priors",
      );
    return { ...settings, protocol: new Protocol({ command }, market, cost, options, priors) };
  },
  claims: (_, { claims }) => claims,
  ratio: (_, { ratio }) => ratio,
  run: ({ protocol, coins }, round) => runProgram(protocol, coins, round),
});

export const commandMechanism: AnyMechanism = { ...command, batching: batchingFor };
