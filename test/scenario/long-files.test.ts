import { expect, test } from "vitest";
import { parseColumn } from "../../src/scenario/empirical.ts";

const bids = Array.from({ length: 5000 }, (_, at) => at + 0.5);
const column = (text) => parseColumn(text, { file: "b.csv", column: "bid" });
/** Each row takes three lines, so that most line ends are inside quotes. */
const quoted = `note,bid\n${bids.map((bid) => `"one,\n2,3\n""four""",${bid}\n`).join("")}`;

test("a long file is read whole, whatever its cells hold", () => {
  expect(column(quoted)).toEqual(bids);
  expect(column(`bid\n${bids.join("\n\n")}`)).toEqual(bids);
  expect(column(`note,bid\n"${"long\n".repeat(20_000)}",7\nx,8`)).toEqual([7, 8]);
});

test("a fault far down a file is given its line", () => {
  expect(() => column(`${quoted}x,-1\n`)).toThrow('b.csv:15002: "-1" is negative');
  expect(() => column(`bid\n1\n"2\n${bids.join("\n")}`)).toThrow("b.csv:3: A quote opens");
});

test("the last cell may settle the decimal mark", () => {
  expect(column(`bid\n${"1.234\n".repeat(5000)}0,5`)).toEqual([...Array(5000).fill(1234), 0.5]);
});
