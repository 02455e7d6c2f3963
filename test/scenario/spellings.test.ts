import { expect, test } from "vitest";
import { parse } from "yaml";
import { lawOf, read, refusal, SAMPLE, withPrior } from "./support.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");
const windows = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");

test.each([
  ["a byte-order mark", `\ufeff${SAMPLE}`],
  ["UTF-16", utf16(`\ufeff${SAMPLE}`)],
  ["big-endian UTF-16", utf16(`\ufeff${SAMPLE}`).swap16()],
  ["UTF-16 with no mark", utf16(SAMPLE)],
  ["Windows-1252", windows(SAMPLE)],
  ["UTF-8 with a line in Windows-1252", Buffer.concat([Buffer.from(SAMPLE), windows("# né")])],
  ["CRLF", SAMPLE.replaceAll("\n", "\r\n")],
  ["CR", SAMPLE.replaceAll("\n", "\r")],
  ["a code fence", `\`\`\`yaml\n${SAMPLE}\`\`\`\n`],
  ["document marks", `---\n${SAMPLE}---\n`],
  ["no-break spaces", SAMPLE.replace(/^ +|(?<=^\w+:) /gm, (gap) => "\u00a0".repeat(gap.length))],
  [
    "capitals",
    SAMPLE.replace(/buyers|prior|xos|dsic|violated|m1-supply|uniform|\{c/g, (word) => word.toUpperCase()),
  ],
  ["fractions and percentages", SAMPLE.replace("0.75", "3/4").replace("0.25", "25 %")],
  [
    "a merge key",
    SAMPLE.replace("{a: 0, b: 0}", "&zero {a: 0, b: 0}").replace("{a: 0, b: 12}", "{b: 12, <<: *zero}"),
  ],
])("%s changes nothing", (_, text) => expect(read(text)).toEqual(read(SAMPLE)));

test("JSON may have tabs, comments and a last comma", () => {
  const document = { ...parse(SAMPLE), description: 'a \\" // b /* c' };
  const json = JSON.stringify(document, null, "\t");
  for (const text of [json, `// "note\n${json.replace("{", "{ /* a\nb */")}`, json.replace(/\n}$/, ",\n}")]) {
    expect(read(text, {}, "s.json")).toEqual({
      ...read(SAMPLE),
      file: "s.json",
      description: document.description,
    });
  }
});

test.each([
  ["1,5", 1.5],
  ["0,125", 0.125],
  ["1.234", 1.234],
  ["$1,234.50", 1234.5],
  ["1.234,50 €", 1234.5],
  ["CHF 1'234.50", 1234.5],
  ["1\u202f234,5", 1234.5],
  ["1,000,000", 1e6],
  ["₹1,23,456", 123456],
  ["1_000", 1000],
  ["½", 0.5],
])("%s is %d", (text, value) => expect(lawOf(read(withPrior(`{value: "${text}"}`)))).toBe(value));

test.each(["1½", "1 1/2", "1/2/3", "1/0", "12,34,5", "5%", "1 2", "$", ""])("%j is no value", (text) => {
  expect(refusal(withPrior(`{value: "${text}"}`))).toMatch(/^s.yaml:5: "value" must be/);
});

test("another code page, and a file that is not text, are refused", () => {
  const cyrillic = Buffer.from("mechanism: vcg\nname: \xe0\xf3\xea\xf6\xe8\xee\xed", "latin1");
  expect(refusal(cyrillic)).toMatch(/^s.yaml:2: .*Save the file as UTF-8/);
  expect(refusal(Buffer.from("PK\x03\x04\0\0\0\0\0\0"))).toContain("It is not text");
});
