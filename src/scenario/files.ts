// The one place where bytes become text.
import { readFileSync, statSync } from "node:fs";
import { InputError, isInputError, messageOf } from "../market/errors.ts";

export function fileError(file: string, line: number | undefined, cause: string): InputError {
  return new InputError(`${file}${line === undefined ? "" : `:${line}`}: ${cause}`);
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

/** Without a byte-order mark, UTF-16 still shows: the high byte of every ASCII character is zero. */
function wideEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 1000);
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decode(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Unless it is streaming, Node 20 reads this code page as Latin-1 and loses the euro sign.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true }).replace(/^ï»¿/, "");
  }
}

/** A file's text, with `\n` ending its lines. `shown` is its name in messages. */
export function readText(path: string, shown: string, mostBytes: number): string {
  const refuse = (cause: string) => fileError(shown, undefined, cause);
  const bytes = onDisk(shown, () => {
    const stats = statSync(path);
    if (!stats.isFile()) throw refuse("It is not a file.");
    if (stats.size > mostBytes)
      throw refuse(`The file is too large: the limit is ${mostBytes / 2 ** 20} MB.`);
    return readFileSync(path);
  });
  const text = decode(bytes);
  if (text.includes("\0")) {
    throw refuse("It is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8; a spreadsheet as CSV.");
  }
  const lines = text.replace(/\r\r?\n?/g, (end) => (end === "\r\r" ? "\n\n" : "\n"));
  // Joined files keep a byte-order mark each, and DOS programs end a file with Ctrl-Z.
  return lines.replaceAll("\ufeff", "").replaceAll("\x1a", "");
}
