// A mechanism in a Python file, which python/adapter.py serves.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import * as z from "zod";
import { Fault, InputError } from "../../common/errors.ts";
import { PYTHON_ADAPTER } from "../../common/package.ts";
import type { Market } from "../../market/market.ts";
import { type AnyMechanism, type Claim, defineMechanism, refuse } from "../../play/mechanism.ts";
import { requireFile } from "../plug-ins/load.ts";
import { CommandFailure, replyIn } from "./failure.ts";
import { type AnyProtocol, currentCache } from "./outcome-cache.ts";
import { batchingFor, EFFORT, runProgram, statedCost } from "./program-run.ts";
import { Protocol } from "./protocol.ts";
import { ask, type Launch } from "./thread-channel.ts";

/** What a run of a small network costs, in a large batch. */
const ARRAY_EFFORT = { run: 400, number: 50 };

const facts = z.object({
  form: z.enum(["clear", "run"]).nullable(),
  place: z.string(),
  description: z.string().optional(),
  claims: z.array(z.string()).default([]),
  ratio: z.number().min(1).optional(),
  cost: statedCost,
  /** Why the function cannot take the scenario's options. */
  unfit: z.string().optional(),
});

export function pythonMechanism(file: string, folder: string): AnyMechanism {
  requireFile(file, folder, ["mechanism"]);
  let known: z.infer<typeof facts> | undefined;
  const mechanism = defineMechanism({
    name: basename(file),
    prepare(market, { python, ...options }) {
      if (python !== undefined && typeof python !== "string")
        refuse("`python` must be a program's path.", "python");
      const launch = { command: [python ?? activePython(), PYTHON_ADAPTER, file], framed: true };
      known ??= describe(file, launch, options);
      return { ...known, protocol: protocolFor(known, launch, market, options) };
    },
    claims: (_, { claims }) => claims as Claim[],
    ratio: (_, { ratio }) => ratio,
    run: ({ protocol }, round) => runProgram(protocol, false, round),
  });
  return {
    ...mechanism,
    batching: batchingFor,
    get description() {
      return known?.description;
    },
  };
}

function protocolFor(
  { form, place, cost }: z.infer<typeof facts>,
  launch: Launch,
  market: Market,
  options: unknown,
): AnyProtocol {
  if (form === "run") return new Protocol(launch, market, cost ?? EFFORT.run, options, false);
  const usual = ARRAY_EFFORT.run + ARRAY_EFFORT.number * market.agents.length * market.items.length;
  return { launch, market, options, place, cost: cost ?? usual };
}

function activePython(): string {
  const windows = process.platform === "win32";
  const programs = [process.env.VIRTUAL_ENV, process.env.CONDA_PREFIX].flatMap((home) =>
    home
      ? windows
        ? [join(home, "Scripts", "python.exe"), join(home, "python.exe")]
        : join(home, "bin", "python")
      : [],
  );
  return programs.find((program) => existsSync(program)) ?? (windows ? "python" : "python3");
}

function describe(file: string, launch: Launch, options: unknown): z.infer<typeof facts> {
  const response = ask(currentCache().channel, launch, {
    text: JSON.stringify({ call: "describe", options }),
  });
  let text: string;
  try {
    ({ text } = replyIn(response, launch, () => ({ text: "" })));
  } catch (error) {
    if (!(error instanceof CommandFailure)) throw error;
    throw new Fault(`The file ${file} failed to load: ${error.message}.${error.details}`);
  }
  const { data, error } = facts.safeParse(JSON.parse(text));
  const wrong = (cause: string) => new InputError(cause, ["mechanism"]);
  if (error)
    throw wrong(`\`${String(error.issues[0].path[0])}\` in ${file} is wrong. ${error.issues[0].message}.`);
  if (!data.form) throw wrong(`${file} must define clear(reports) or run(reports, market).`);
  if (data.unfit)
    throw wrong(
      `\`${data.form}\` in ${data.place} must take ${data.form === "clear" ? "the reports" : "the reports and the market"}, and any options as keywords: ${data.unfit}.`,
    );
  return data;
}
