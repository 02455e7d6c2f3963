import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { register } from "../../src/cli/report.ts";
import { renderReport } from "../../src/report/page.ts";
import { readResults } from "../../src/report/read.ts";
import { writeReport } from "../../src/report/write.ts";
import type { Results } from "../../src/results/format.ts";
import { folderWith } from "../support/files.ts";
import { resultsOf, WITHHOLDING } from "./support.ts";

const folder = folderWith();
let results: Results;
let text: string;

beforeAll(async () => {
  results = await resultsOf([{ ...WITHHOLDING, description: "Café", check: ["dsic", "wbb"] }]);
  text = `${JSON.stringify(results, null, 1)}\n`;
});

function saved(content, name = "input.json") {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const refusal = (cause) =>
  expect.objectContaining({ name: "InputError", message: expect.stringMatching(cause) });

describe("readResults", () => {
  it.each([
    ["UTF-8 with a byte-order mark", () => `\ufeff${text}`],
    [
      "UTF-16, as PowerShell writes it",
      () => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    ],
    ["Windows-1252", () => Buffer.from(text, "latin1")],
  ])("reads %s", (_, content) => {
    expect(readResults(saved(content()))).toEqual(results);
  });

  it.each([
    [/is empty/, () => " \n"],
    [/cut short/, () => text.slice(0, 500)],
    [/not a results\.json/, () => '{"name": "a package"}'],
    [/not a results\.json/, () => "<!doctype html>"],
    [/not a results\.json/, () => "null"],
    [/encoding cannot be/, () => Buffer.from(text.replace("Café", "\xb3\xcf\xbf\xf9\xbd\xa6"), "latin1")],
    [/format is 3.*Upgrade/, () => '{"formatVersion": 3}'],
    [/scenarios\.0\.claims\.wbb\.verdict is missing or wrong/, () => text.replace('"proved"', '"fine"')],
  ])("refuses with %s", (cause, content) => {
    expect(() => readResults(saved(content()))).toThrow(refusal(cause));
  });

  it("refuses a missing file and a folder", () => {
    expect(() => readResults(join(folder, "absent.json"))).toThrow(refusal(/absent\.json: No such file/));
    expect(() => readResults(folder)).toThrow(refusal(/not a file/));
  });

  it("lets through no damage that the report cannot draw", () => {
    const copy = structuredClone(results);
    const outcomes = new Set();
    const damage = (node) => {
      for (const [key, value] of Object.entries(node)) {
        node[key] = undefined;
        try {
          renderReport(readResults(saved(JSON.stringify(copy))));
          outcomes.add("drawn");
        } catch (error) {
          outcomes.add(error.name === "InputError" ? "refused" : `${key}: ${error.message}`);
        }
        node[key] = value;
        if (typeof value === "object" && key !== "small" && !(Number(key) > 0)) damage(value);
      }
    };
    damage(copy);
    expect([...outcomes].sort()).toEqual(["drawn", "refused"]);
  });
});

describe("deviations report", () => {
  afterEach(() => vi.restoreAllMocks());
  const read = (...path) => readFileSync(join(folder, ...path), "utf8");
  const report = (...args) => {
    vi.spyOn(console, "log").mockImplementation(() => {});
    const program = new Command();
    register(program);
    return program.parseAsync(["report", ...args], { from: "user" });
  };

  it("redraws the same bytes in another folder", async () => {
    writeReport(results, join(folder, "first"));
    await report(join(folder, "first", "results.json"), "--out", join(folder, "second"));
    expect(read("first", "results.json")).toBe(text);
    expect(read("second", "results.json")).toBe(text);
    expect(read("second", "index.html") === read("first", "index.html")).toBe(true);
    expect(read("first", "index.html").includes(process.cwd())).toBe(false);
  });

  it("writes only the page beside its input", async () => {
    mkdirSync(join(folder, "home"));
    const compact = JSON.stringify(results);
    await report(saved(compact, "home/results.json"));
    expect(read("home", "results.json")).toBe(compact);
    expect(readdirSync(join(folder, "home")).sort()).toEqual(["index.html", "results.json"]);
  });

  it("does not replace an input that is called index.html", async () => {
    await expect(report(saved(text, "index.html"))).rejects.toThrow(refusal(/would replace it/));
    expect(read("index.html")).toBe(text);
  });
});
