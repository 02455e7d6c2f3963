import type { Command } from "commander";
import { toJSONSchema, type ZodType } from "zod";
import type { AnyStrategy } from "../play/strategy.ts";
import { SEARCH } from "../results/scenario.ts";
import { wrapped } from "./text.ts";

type Listed = Pick<AnyStrategy, "name" | "description" | "options">;

const THE_SEARCH: Listed = {
  name: SEARCH,
  description: "Looks for her best response among all reports and answers, knowing nothing of the mechanism.",
};

export function register(program: Command): void {
  program
    .command("list")
    .description("show the mechanisms and strategies, with their options")
    .action(listCommand);
}

async function listCommand(): Promise<void> {
  const { MECHANISMS, STRATEGIES } = await import("../runner/scenario-code.ts");
  const optionLines = (options: ZodType) => {
    const { properties = {}, required = [] } = toJSONSchema(options, {
      io: "input",
      unrepresentable: "any",
    });
    return Object.entries(properties).flatMap(([key, schema]) => {
      const { description = "", enum: choices, default: usual } = typeof schema === "object" ? schema : {};
      const facts = [
        description,
        choices && `One of ${choices.join(", ")}.`,
        usual !== undefined && `Default: ${JSON.stringify(usual).replaceAll(",", ", ")}.`,
        required.includes(key) && "Required.",
      ];
      return wrapped(`${key}: ${facts.filter(Boolean).join(" ")}`, "      ", "        ");
    });
  };
  const lines = ({ name, description = "", options }: Listed) => [
    `  ${name}`,
    ...wrapped(description, "    "),
    ...(options ? optionLines(options) : []),
  ];
  console.log(
    [
      "Mechanisms",
      ...MECHANISMS.builtIn.flatMap(lines),
      "",
      "Strategies",
      ...[...STRATEGIES.builtIn, THE_SEARCH].flatMap(lines),
      "",
      "Either may also be the path of your own .ts or .js file, and a mechanism that of a .py file.",
    ].join("\n"),
  );
}
