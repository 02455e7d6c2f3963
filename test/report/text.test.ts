import { execFileSync } from "node:child_process";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { repeatCommand, replayCommand } from "../../src/report/commands.ts";
import { toCsv } from "../../src/report/csv.ts";
import { embedded, html } from "../../src/report/html.ts";
import { slugOf } from "../../src/report/outline.ts";
import { describeType, digitsAmong, figure, range } from "../../src/report/words.ts";

describe("markup", () => {
  it("escapes text, in elements and in attributes, but not nested templates", () => {
    const name = '<b>"&';
    expect(html`<p title="${name}">${[html`<i>${name}</i>`, false, undefined, 0]}</p>`.markup).toBe(
      '<p title="&lt;b&gt;&quot;&amp;"><i>&lt;b&gt;&quot;&amp;</i>0</p>',
    );
  });

  it("embeds JSON that cannot close its element", () => {
    const { markup } = embedded(["</script><!--"]);
    expect(markup).not.toContain("<");
    expect(JSON.parse(markup)).toEqual(["</script><!--"]);
  });

  it("makes short file names of letters, digits and hyphens", () => {
    expect(["../../Étude 2", "///", "a -- b"].map(slugOf)).toEqual(["étude-2", "unnamed", "a-b"]);
    expect(slugOf("x".repeat(500))).toHaveLength(48);
  });
});

describe("CSV", () => {
  it.each(["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\tx", "＝1"])("keeps %j as text", (name) => {
    expect(parse(toCsv([[name, -0.1234567890123]]))).toEqual([[`'${name}`, "-0.1234567890123"]]);
  });

  it("gives any other text back unchanged", () => {
    const names = fc.string({ unit: fc.constantFrom(...'a",;\n\r\t=é ') }).map((text) => `x${text}`);
    fc.assert(
      fc.property(names, (name) => {
        expect(parse(toCsv([[name, undefined]]))).toEqual([[name, ""]]);
      }),
      { seed: 1 },
    );
  });
});

describe.skipIf(process.platform === "win32")("commands, as a shell reads them", () => {
  const wordsOf = (line) =>
    execFileSync("sh", ["-c", `deviations() { printf '%s\\0' "$@"; }; ${line}`], { encoding: "utf8" })
      .split("\0")
      .slice(0, -1);

  it.each(["plain", "it's $(echo no) `echo no` *", 'a "b"; echo no', "two\nlines", ""])(
    "pass on %j",
    (text) => {
      const result = { scenario: { file: `${text}.yaml` }, options: { seed: text, method: "auto" } };
      expect(wordsOf(repeatCommand(result))).toEqual(["run", `${text}.yaml`, "--seed", text]);
      expect(wordsOf(replayCommand(text, "bic", false)).slice(2)).toEqual([
        "--scenario",
        text,
        "--claim",
        "bic",
      ]);
    },
  );

  it("never let a leading dash become a flag", () => {
    const result = {
      scenario: { file: "--out.yaml" },
      options: { seed: "--help", method: "sampled", markets: 50 },
    };
    expect(repeatCommand(result)).toBe(
      "deviations run ./--out.yaml --seed=--help --markets 50 --method sampled",
    );
  });
});

describe("words", () => {
  it("rounds figures for reading", () => {
    expect([1 / 3, -2.75, 1234567.8, 2e12, 1.5e-9].map((amount) => figure(amount))).toEqual([
      "0.3333",
      "−2.75",
      "1,234,568",
      "2e12",
      "1.5e-9",
    ]);
  });

  it("gives a narrow interval the digits that it needs", () => {
    expect(range([0.123456, 0.56789])).toBe("0.123 to 0.568");
    expect(range([750.0123, 750.2345])).toBe("750.012 to 750.235");
  });

  it.each([
    [{ value: 99.91441 }, { value: 99.91442 }, ["99.91441", "99.91442"]],
    [{ value: 1.0000001 }, { additive: { a: 1 } }, ["1.0000001", "(a: 1)"]],
    [{ additive: { a: 2.0000004, b: 2 } }, { value: 3 }, ["(a: 2.0000004, b: 2)", "3"]],
    [{ value: 0.1 + 0.2 }, { value: 0.3 }, ["0.3", "0.3"]],
    [{ value: 1 / 3 }, { value: 1 / 3 }, ["0.333333", "0.333333"]],
  ])("shows a tie between %j and %j only if it is one", (first, second, shown) => {
    const digits = digitsAmong({ first, second });
    expect([first, second].map((type) => describeType(type, digits))).toEqual(shown);
  });

  it("reads every kind of type", () => {
    expect(describeType({ value: 3 })).toBe("3");
    expect(describeType(JSON.parse('{"additive": {"__proto__": 1, "b": 2}}'))).toBe("(__proto__: 1, b: 2)");
    expect(describeType({ unitDemand: { a: 1, b: 2 } })).toBe("any one of (a: 1, b: 2)");
    expect(describeType({ xos: [{ a: 1 }, { a: 2, b: 3 }] })).toBe("best of (a: 1), (a: 2, b: 3)");
    expect(describeType({ xor: [{ items: ["a", "b"], value: 5 }] })).toBe("best of {a, b}: 5");
  });
});
