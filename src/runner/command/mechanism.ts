import { z } from "zod";
import { CLAIMS } from "../../claims/index.ts";
import { spend } from "../../common/effort.ts";
import { defineMechanism, refuse } from "../../play/mechanism.ts";
import { answerTo } from "./outcome-cache.ts";
import { Protocol } from "./protocol.ts";
import { settle } from "./settle.ts";

/** What a run costs through a pipe and a short Python script. Budgets cannot follow the real time. */
const EFFORT = { run: 30_000, number: 3000 };

export const commandMechanism = defineMechanism({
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
  }),
  prepare(market, { command, options, priors, ...settings }) {
    if (priors && (market.correlated || market.agents.some(({ prior }) => prior.estimated)))
      refuse(
        "A command can be sent only independent priors, with no formula of a continuous draw.",
        "priors",
      );
    return { ...settings, protocol: new Protocol(command, market, options, priors) };
  },
  claims: (_, { claims }) => claims,
  ratio: (_, { ratio }) => ratio,
  cost: () => EFFORT.run,
  run({ protocol, coins }, round) {
    const reports = round.agents.map((agent) => agent.report());
    spend(reports.reduce((effort, { numbers }) => effort + EFFORT.number * numbers.length, 0));
    // A run that was given no seed cannot have used one, so it is exact. A seed is a continuous coin.
    let answer = coins ? undefined : answerTo(protocol, { reports });
    if (!answer || "needs" in answer) {
      const seed = Math.floor(round.coins.uniform("the command's seed") * 2 ** 53);
      answer = answerTo(protocol, { reports, seed });
    }
    if ("refuse" in answer) refuse(answer.refuse);
    if ("moves" in answer) settle(answer, round);
  },
});
