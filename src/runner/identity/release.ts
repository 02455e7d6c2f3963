// Which version of this package is running. Two checkouts may share a version, so the code is compared too.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { PACKAGE_FOLDER, PYTHON_ADAPTER, VERSION } from "../../common/package.ts";
import { digest } from "../job.ts";
import { CODE_FOLDER, FROM_SOURCE } from "../module-url.ts";

export interface Release {
  version: string;
  code: string;
}

type Files = [name: string, bytes: Uint8Array][];

/** The folders of the source that neither a task's output nor the way it travels depends on. */
const IRRELEVANT = /^src\/(cli|regression|report|scenario)\/|^src\/[^/]+$/;

/** A build's file that says which source it was made from. */
export const MANIFEST = "build.json";

export function manifestOf(built: Files): string {
  return `${JSON.stringify({ version: 1, source: sourceDigest(), built: digestOf(built) })}\n`;
}

/** As it is on disk now. It is the same for the source and for a build of it, unless that has been edited. */
export function currentRelease(): Release {
  return {
    version: VERSION,
    code: digest([FROM_SOURCE ? sourceDigest() : buildDigest(), String(bytesOf(PYTHON_ADAPTER))]),
  };
}

export function describeRelease({ version, code }: Release): string {
  return `deviations ${version} (code ${code.slice(0, 8)})`;
}

export function sameRelease(first: Release, second: Release): boolean {
  return first.version === second.version && first.code === second.code;
}

function sourceDigest(): string {
  const names = ["src", "strategies"].flatMap((folder) =>
    namesIn(join(PACKAGE_FOLDER, folder), /\.ts$/).map((name) => `${folder}/${name}`),
  );
  return digestOf(
    names.filter((name) => !IRRELEVANT.test(name)).map((name) => [name, bytesOf(join(PACKAGE_FOLDER, name))]),
  );
}

function buildDigest(): string {
  const { source, built } = JSON.parse(readFileSync(join(CODE_FOLDER, MANIFEST), "utf8"));
  const found = digestOf(
    namesIn(CODE_FOLDER, /\.c?js$/).map((name) => [name, bytesOf(join(CODE_FOLDER, name))]),
  );
  return found === built ? source : found;
}

function namesIn(folder: string, ending: RegExp): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => ending.test(name))
    .map((name) => name.replaceAll(sep, "/"));
}

function digestOf(files: Files): string {
  return digest(files.map(([name, bytes]) => `${name} ${digest(bytes)}`).sort());
}

/** With the same line ends on every system. */
function bytesOf(path: string): Buffer {
  const bytes = readFileSync(path);
  return bytes.includes("\r") ? Buffer.from(String(bytes).replaceAll("\r\n", "\n")) : bytes;
}
