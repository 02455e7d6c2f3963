// The one place where bytes become text.
import { readFileSync, statSync } from "node:fs";
import { InputError, isInputError, messageOf } from "../common/errors.ts";
import { decode } from "./encoding.ts";
import { LIMITS } from "./limits.ts";

export function fileError(file: string, line: number | undefined, cause: string): InputError {
  return new InputError(`${file}${line === undefined ? "" : `:${line}`}: ${cause}`);
}

/** Runs `read`, and rewords any fault that it finds in the input. */
export function explaining<Result>(explain: (error: InputError) => InputError, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw isInputError(error) ? explain(error) : error;
  }
}

/** Runs a call to the file system, and words its failure without the machine's own paths. */
export function onDisk<Result>(shown: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    if (isInputError(error)) throw error;
    const code = error instanceof Error && "code" in error ? error.code : messageOf(error);
    const missing = code === "ENOENT" || code === "ENOTDIR";
    throw fileError(shown, undefined, missing ? "No such file or folder." : `It cannot be read (${code}).`);
  }
}

function readFile(path: string, shown: string, mostBytes: number): ReturnType<typeof decode> {
  const refuse = (cause: string) => fileError(shown, undefined, cause);
  const bytes = onDisk(shown, () => {
    const stats = statSync(path);
    if (!stats.isFile()) throw refuse("It is not a file.");
    if (stats.size > mostBytes)
      throw refuse(`The file is too large: the limit is ${mostBytes / 2 ** 20} MB.`);
    return readFileSync(path);
  });
  const decoded = decode(bytes);
  if (!decoded.text.includes("\0")) return decoded;
  throw refuse("It is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8; a spreadsheet as CSV.");
}

/** Ends every line in `\n`, and keeps it at its number. */
function tidy(text: string): string {
  return (
    text
      .replace(/\r\r\n|\r\n?/g, "\n")
      // Joined files keep a byte-order mark each, and DOS programs end a file with Ctrl-Z.
      .replaceAll("\ufeff", "")
      .replaceAll("\x1a", "")
      // Text copied from a page may bring its code fence along.
      .replace(/^```\w*$/gm, "")
  );
}

/** Only its numbers are used, and every code page agrees on those. `shown` is its name in messages. */
export function readDataFile(path: string, shown: string): string {
  return tidy(readFile(path, shown, LIMITS.dataBytes).text);
}

export function readScenarioFile(path: string): string {
  const { text, doubtfulAt } = readFile(path, path, LIMITS.scenarioBytes);
  if (doubtfulAt !== undefined) {
    const line = tidy(text.slice(0, doubtfulAt)).split("\n").length;
    throw fileError(
      path,
      line,
      "This line is in an encoding that cannot be recognised. Save the file as UTF-8.",
    );
  }
  // Web pages indent with no-break spaces, which YAML takes for letters.
  return tidy(text).replace(/^[ \u00a0-]*(?:\w[\w-]*:\u00a0)?/gm, (start) => start.replaceAll("\u00a0", " "));
}
