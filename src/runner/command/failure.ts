import { InputError } from "../../common/errors.ts";
import type { Launch, Message, Response } from "./thread-channel.ts";

const STDERR_LINES = 25;

export class CommandFailure extends Error {
  readonly hung: boolean;
  /** What it was sent and what it wrote to stderr, on lines of their own. */
  readonly details: string;

  constructor(cause: string, sent: string, response?: Response, traceback = "") {
    super(cause);
    this.hung = response !== undefined && "kind" in response && response.kind === "hung";
    const { stderr = "" } = response ?? {};
    const indented = (text: string) =>
      text
        .trimEnd()
        .split("\n")
        .slice(-STDERR_LINES)
        .map((line) => `\n  ${line}`)
        .join("");
    const lacksSeed =
      /\bseed\b/.test(stderr + cause) && sent.includes('"reports":') && !sent.includes('"seed":');
    this.details = [
      sent && `\n${sent}`,
      traceback && `\nThe traceback:${indented(traceback)}`,
      stderr.trim() && `\nThe end of its stderr:${indented(stderr)}`,
      lacksSeed && !/`seed`/.test(cause)
        ? '\nA run has a seed only with `coins: true`, or after the reply {"needs": "seed"}.'
        : "",
    ].join("");
  }
}

/** The reply, unless the program or the Python function that it serves has failed. */
export function replyIn(response: Response, { framed }: Launch, sent: () => string): Message {
  if ("cause" in response) {
    if (response.kind !== "unstartable") throw new CommandFailure(response.cause, sent(), response);
    throw framed
      ? new InputError(
          `${response.cause}. Activate a virtual environment, or name its Python with \`python\`.`,
          ["mechanism"],
        )
      : new InputError(`The command failed: ${response.cause}.`, ["mechanism", "command"]);
  }
  if (!framed || !response.text.startsWith('{"failure":')) return response;
  const { failure, traceback } = JSON.parse(response.text);
  throw new CommandFailure(failure, sent(), response, traceback);
}
