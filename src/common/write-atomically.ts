import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError, messageOf } from "./errors.ts";

/** Writes every file beside its target before any is moved into place, so a failure leaves the old ones whole. */
export function writeAtomically(files: Iterable<readonly [path: string, content: string]>): void {
  const drafts: [draft: string, path: string][] = [];
  let current = "";
  try {
    for (const [path, content] of files) {
      current = path;
      mkdirSync(dirname(path), { recursive: true });
      drafts.push([`${path}.${process.pid}.tmp`, path]);
      writeFileSync(`${path}.${process.pid}.tmp`, content);
    }
    for (const [draft, path] of drafts) {
      current = path;
      renameSync(draft, path);
    }
  } catch (error) {
    for (const [draft] of drafts) rmSync(draft, { force: true });
    throw new InputError(`Cannot write ${current}: ${messageOf(error)}`);
  }
}
