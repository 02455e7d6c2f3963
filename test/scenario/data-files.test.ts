import { describe, expect, test } from "vitest";
import { lawOf, read, refusal, withPrior } from "./support.ts";

describe("empirical", () => {
  const scenario = (more = "") => withPrior(`{value: {empirical: {file: data/b.csv, column: bid${more}}}}`);
  const column = (csv, more) => lawOf(read(scenario(more), { "data/b.csv": csv }));
  const clean = "who,bid\nAnn,1200.5\nBo,7\nCy,7\nDi,30\n";

  test.each([
    ["a clean file", clean],
    [
      "UTF-16 with tabs",
      Buffer.from("\ufeffwho\tx\tbid\r\n\t\t1200.5\r\n\t\t7\r\nCy\t\t7\r\nDi\t\t30", "utf16le"),
    ],
    [
      "semicolons, decimal commas and euros in Windows-1252",
      Buffer.from("who;bid\nZo\xeb;1.200,50 \x80\nBo;7 \x80\nCy;7,00 \x80\nDi;30", "latin1"),
    ],
    ["quoted dollars", clean.replace("1200.5", '"$1,200.50"')],
    ["one column with decimal commas", "bid\n1200,5\n7\n7\n30"],
    ["a title that is the column's name", `Bid\n\n${clean}`],
    ["a title with delimiters", `Bids; May, 2024\n,\n${clean}`],
    ["a declared delimiter", `sep=:\n${clean.replaceAll(",", ":")}`],
    ["blank rows, blank cells and comments", `${clean}\n,\nEd,\n# the end\n`],
    ["another letter case, and spaces", clean.replace("who,bid", 'Who , "BID" ')],
    ["a repeated header", clean.replace("Cy", "who,bid\nCy")],
  ])("reads %s", (_, csv) => {
    expect(column(csv)).toEqual({ kind: "discrete", values: [7, 30, 1200.5], chances: [0.5, 0.25, 0.25] });
  });

  test.each([
    ["bid\n1,234", ', decimal: "."', 1234],
    ["bid\n1,234", ', decimal: ","', 1.234],
    ["bid\n1.234", "", 1.234],
    ["bid\n1,234\n0,5", "", { values: [0.5, 1.234] }],
    ["bid\n1,234\n0.5", "", { values: [0.5, 1234] }],
    ["n,bid\n1,1.234\n2,5", "", { values: [1.234, 5] }],
  ])("settles the decimal mark of %j%s", (csv, more, law) => {
    expect({ law: column(csv, more) }).toMatchObject({ law });
  });

  test.each([
    ['n,bid\n1,5\n2,"1,234"', ':3: "1,234" could mean 1234 or 1.234. Add decimal:'],
    ["n;bid\n1;1.234", ':2: "1.234" could mean'],
    ["bid\n950\n1.234", ':3: "1.234" could mean'],
    ["bid\n1.5\n2,5", ':3: "2,5" does not fit'],
    ["n,bid\n1,5\n2,7,5", ":3: The header has 2 columns, and this row has 3."],
    ["bid,note\n5,\n1,200,", ":3: The header has 2 columns, and this row has 3."],
    ["n,bid\n1,5\n2", ":3: The header has 2 columns, and this row has 1."],
    ['n,bid\n"a\nb",5\n\n2,n/a', ':5: "n/a" in column "bid" is not a number.'],
    ["bid\n5\n#DIV/0!", ':3: "#DIV/0!"'],
    ["bid\n5\n-1", ':3: "-1" is negative'],
    ["bid\n$5\n£6", ':3: "£6" is not in $'],
    ["n,bid\n1,5\nTotal,5", ':3: This row, "Total"'],
    ['n,bid\n1,5\n"2,6\n3,7', ":3: A quote opens"],
    ["Title\nn;bids\n1;5", ':2: Unknown column "bid". Did you mean "bids"?'],
    ["bid,bid\n1,5", ":1: Two columns"],
    ["n,bid\n", ':1: The column "bid" has no values.'],
    ["1\n2\n", ': There is no heading "bid"'],
  ])("refuses %j", (csv, cause) => {
    expect(refusal(scenario(), { "data/b.csv": csv })).toContain(`s.yaml:5: data/b.csv${cause}`);
  });

  test("names a missing file", () => {
    expect(refusal(scenario())).toBe("s.yaml:5: data/b.csv: No such file or folder.");
  });
});

describe("cats", () => {
  const scenario = "mechanism: vcg\ncats: c.txt\n";
  const bids =
    "% a comment\nbids 4\nDummy 2\ngoods 2\n\n0\t5.5\t1\t0\t3\t#\n1 4 1 # % alone\n2 3 3 0 2#\n3 1 0 #\n";

  test("bids that share a dummy good are one bidder's", () => {
    const { market } = read(scenario, { "c.txt": bids });
    expect(market).toMatchObject({ kind: "one-sided", items: ["0", "1"] });
    expect(market.agents.map(({ id, prior: [type] }) => [id, type.kind, type.bundles, type.numbers])).toEqual(
      [
        ["bidder1", "xor", [[0, 1], [0]], [5.5, 3]],
        ["bidder2", "xor", [[1]], [4]],
        ["bidder3", "xor", [[0]], [1]],
      ],
    );
  });

  test("sellers may own the goods, if they own them all", () => {
    const sellers = `${scenario}sellers:\n- {id: s, items: [1], prior: {value: 1}}\n`;
    const { market } = read(`${sellers}- {id: 0, prior: {value: 1}}`, { "c.txt": bids });
    expect(market.kind).toBe("two-sided");
    expect(market.agents.slice(3).map(({ items }) => items)).toEqual([[1], [0]]);
    expect(refusal(sellers, { "c.txt": bids })).toBe(
      's.yaml:3: The item "0" of the CATS file has no seller.',
    );
  });

  test.each([
    ["bids 4", "bids 5", ":2: The header promises 5 bids, and the file has 4."],
    ["goods 2", "godos 2", ':4: "godos" starts neither'],
    ["goods 2", "", ": A CATS file needs"],
    ["3 1 0 #", "3 1 0", ":9: A bid must end in #."],
    ["3 1 0 #", "3 1 4 #", ":9: There is no good 4"],
    ["3 1 0 #", "3 1 2 #", ":9: This bid is for no real good."],
    ["3 1 0 #", "3 -1 0 #", ":9: A price must be"],
    ["3 1 0 #", "3 1,234 0 #", ':9: "1,234" could mean'],
    ["3 1 0 #", "3 1 0 2 #", ":8: Dummy good 3 links bids"],
  ])("refuses %j written as %j", (right, wrong, cause) => {
    expect(refusal(scenario, { "c.txt": bids.replace(right, wrong) })).toContain(`s.yaml:2: c.txt${cause}`);
  });

  test("a good past the count is laid to the generator, though an earlier bid seems to have no real good", () => {
    expect(refusal(scenario, { "c.txt": "goods 2\ndummy 1\n0 5 2 #\n1 4 1 3 #\n" })).toMatch(
      /c\.txt:4: There is no good 3: .* 0 to 2\. CATS's own generator .* paths and scheduling files/,
    );
  });
});

describe("log", () => {
  const scenario = "mechanism: second-price\nitems: [lot]\nlog: {file: b.csv, auction: sale, value: bid}\n";
  const clean = "sale,who,bid\n7,Ann,1200.5\nx,Bo,7\n7,Cy,30\n7,Di,0\n";

  test.each([
    ["a clean file", clean],
    ["a title, semicolons and decimal commas", 'Bids\nBid;SALE\n"1.200,5";7\n7;x\n\n30; 7\n0;7\n'],
    ["a name in full width", clean.replace("7,Cy", "７,Cy")],
  ])("reads %s by auction, with a seat for each bidder of the largest", (_, csv) => {
    const { log, agents } = read(scenario, { "b.csv": csv }).market;
    expect(log.auctions).toEqual([[1200.5, 30, 0], [7]]);
    expect(agents.map(({ id }) => id)).toEqual(["bidder1", "bidder2", "bidder3"]);
  });

  test.each([
    [clean.replace("sale", "sales"), 'b.csv:1: Unknown column "sale". Did you mean "sales"?'],
    ...["", "NaN", "NA", "#N/A", "#REF!"].map((missing) => [
      clean.replace("x,Bo", `${missing},Bo`),
      'b.csv:3: This row has a value and no "sale"',
    ]),
    [clean.replace("30", "-30"), "b.csv:4:"],
  ])("refuses %j", (csv, cause) => expect(refusal(scenario, { "b.csv": csv })).toContain(cause));

  test("is suggested where two empirical priors read one file", () => {
    const column = (name) => `{empirical: {file: b.csv, column: ${name}}}`;
    const warnings = (b) =>
      read(withPrior(`{additive: {a: ${column("x")}, b: ${b}}}`), { "b.csv": "x,y\n1,2\n3,4" }).warnings;
    expect(warnings(column("y"))).toEqual([expect.stringContaining("2 empirical priors read b.csv")]);
    expect(warnings(1)).toBeUndefined();
  });
});
