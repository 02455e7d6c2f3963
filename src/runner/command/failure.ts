import { InputError } from "../../common/errors.ts";
import type { Launch, Message, Response } from "./thread-channel.ts";

const STDERR_LINES = 25;

/** The input that a program failed on, in words. */
export interface Sent {
  text: string;
  /** Whether it could have had a seed, and had none. */
  lacksSeed?: boolean;
}

export class CommandFailure extends Error {
  readonly hung: boolean;
  /** Whether a Python function raised an exception. */
  readonly raised: boolean;
  /** What it was sent and what it wrote to stderr, on lines of their own. */
  readonly details: string;

  constructor(cause: string, sent: Sent, response?: Response, traceback?: string) {
    super(cause);
    this.raised = traceback !== undefined;
    this.hung = response !== undefined && "kind" in response && response.kind === "hung";
    const { stderr = "" } = response ?? {};
    const indented = (text: string) =>
      text
        .trimEnd()
        .split("\n")
        .slice(-STDERR_LINES)
        .map((line) => `\n  ${line}`)
        .join("");
    const missesSeed = sent.lacksSeed && /\bseed\b/.test(stderr + cause) && !cause.includes("`seed`");
    this.details = [
      sent.text && `\n${sent.text}`,
      traceback && `\nThe traceback:${indented(traceback)}`,
      stderr.trim() && `\nThe end of its stderr:${indented(stderr)}`,
      missesSeed ? '\nA run has a seed only with `coins: true`, or after the reply {"needs": "seed"}.' : "",
    ].join("");
  }
}

export function isRaised({ text }: Message): boolean {
  return text.startsWith('{"failure":');
}

/** The reply, unless the program or the Python function that it serves has failed. */
export function replyIn(response: Response, { framed }: Launch, sent: () => Sent): Message {
  if ("cause" in response) {
    if (response.kind !== "unstartable") throw new CommandFailure(response.cause, sent(), response);
    throw framed
      ? new InputError(
          `${response.cause}. Activate a virtual environment, or name its Python with \`python\`.`,
          ["mechanism"],
        )
      : new InputError(`The command failed: ${response.cause}.`, ["mechanism", "command"]);
  }
  if (!framed || !isRaised(response)) return response;
  const { failure, traceback } = JSON.parse(response.text);
  throw new CommandFailure(failure, sent(), response, traceback);
}
