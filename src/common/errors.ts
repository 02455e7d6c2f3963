// Errors are told apart by name, because a plug-in may hold its own copy of these classes.

export type InputPath = readonly (string | number)[];

/** Bad input or usage: exit status 2. `path` points into the scenario, so that its line can be named. */
export class InputError extends Error {
  readonly path: InputPath | undefined;
  override readonly name = "InputError";

  constructor(message: string, path?: InputPath) {
    super(message);
    this.path = path;
  }
}

/** Too large to work out exactly. Before any run that refuses the market, and in one it becomes `OutOfReach`. */
export class LimitError extends InputError {}

/** A mechanism, strategy or worker failed: exit status 3. */
export class Fault extends Error {
  override readonly name = "Fault";
}

/** Sound input has met a limit on effort in mid-analysis. Like any fault, that costs its own scenario alone. */
export class OutOfReach extends Fault {}

export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}

export function isFault(error: unknown): error is Fault {
  return error instanceof Error && error.name === "Fault";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
