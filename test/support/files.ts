import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { inject } from "vitest";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

/** Contents that are not text are written as JSON. */
export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

export function folderWith(files = {}) {
  return write(mkdtempSync(join(inject("scratch"), "a b-")), files);
}

export function read(...path) {
  return readFileSync(join(...path), "utf8");
}

/** The code blocks of a page of the docs, in one language. */
export function blocksOf(page, language) {
  const fence = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "gms");
  return [...read(CHECKOUT, "docs", page).matchAll(fence)].map(([, code]) => code);
}
