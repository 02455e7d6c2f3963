// The format of the Combinatorial Auction Test Suite: a header, then bids as `number price goods... #`.

import { readNumber } from "../common/numerals.ts";
import { didYouMean } from "../common/spelling.ts";
import { countOf } from "../common/wording.ts";
import { bundleOf, firstItems } from "../market/bundle.ts";
import type { AgentSpec, MarketSpec } from "../market/spec.ts";
import { fileError } from "./files.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import { quote } from "./names.ts";

interface Bid {
  line: number;
  price: number;
  /** Dummy goods included. */
  goods: number[];
}

type Refuse = (line: number | undefined, cause: string) => Error;

const HEADINGS = ["goods", "bids", "dummy"];
const WHOLE = /^\d{1,9}$/;
const PAST_THE_COUNT =
  "CATS's own generator sometimes writes goods past its count, in paths and scheduling files. " +
  "Generate the file again with another seed, or correct goods or dummy in its header.";

function readBid(content: string, line: number, refuse: Refuse): Bid {
  if (!content.endsWith("#")) throw refuse(line, "A bid must end in #.");
  const [number, written = "", ...goods] = content.slice(0, -1).trim().split(/\s+/);
  const price = readNumber(written);
  if (typeof price === "object") throw refuse(line, `${price.ambiguity} Write the one that you mean.`);
  if (price === undefined || price < 0 || price > LIMITS.magnitude) {
    throw refuse(line, `A price must be a number from 0 to ${LIMITS.magnitude}, not ${quote(written)}.`);
  }
  const odd = [number, ...goods].find((word) => !WHOLE.test(word));
  if (odd !== undefined)
    throw refuse(line, `Bids and goods have whole numbers, and ${quote(odd)} is not one.`);
  return { line, price, goods: goods.map(Number) };
}

function readLines(text: string, refuse: Refuse) {
  const header = new Map<string, { line: number; count: number }>();
  const bids: Bid[] = [];
  for (const [i, raw] of text.split("\n").entries()) {
    const line = i + 1;
    const content = raw.split("%", 1)[0].trim();
    if (content === "") continue;
    if (/^\d/.test(content)) {
      bids.push(readBid(content, line, refuse));
      continue;
    }
    const [word, count = "", ...rest] = content.split(/[\s:=]+/);
    const heading = word.toLowerCase();
    if (!HEADINGS.includes(heading)) {
      const hint = didYouMean(word, HEADINGS) || " A comment starts with %.";
      throw refuse(line, `${quote(word)} starts neither a bid nor a line of a CATS header.${hint}`);
    }
    if (header.has(heading)) throw refuse(line, `The header gives ${heading} twice.`);
    if (!WHOLE.test(count) || rest.length > 0)
      throw refuse(line, `${heading} must be followed by one whole number.`);
    header.set(heading, { line, count: Number(count) });
  }
  return { header, bids };
}

/** Bids that share a dummy good exclude each other, so they are one bidder's alternatives. */
function groupByBidder(bids: readonly Bid[], realGoods: number, refuse: Refuse): Bid[][] {
  const uses = new Map<number, number>();
  const dummies = bids.map(({ goods }) => bundleOf(goods.filter((good) => good >= realGoods)));
  for (const dummy of dummies.flat()) uses.set(dummy, (uses.get(dummy) ?? 0) + 1);
  const bidders = new Map<number | Bid, Bid[]>();
  const leaders = new Map<number, number>();
  for (const [i, bid] of bids.entries()) {
    // A bidder is known by the dummy good that is in all her bids, and so in the most.
    const [leader] = dummies[i].toSorted((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0));
    for (const dummy of dummies[i]) {
      if ((leaders.get(dummy) ?? leader) !== leader) {
        throw refuse(
          bid.line,
          `Dummy good ${dummy} links bids that have no dummy good common to all, so they are not one bidder's alternatives.`,
        );
      }
      leaders.set(dummy, leader);
    }
    const own = bidders.get(leader ?? bid) ?? [];
    own.push(bid);
    bidders.set(leader ?? bid, own);
  }
  return [...bidders.values()];
}

/** Items keep the file's numbers as names. Bidders are numbered from 1, in the order of their first bids. */
export function parseCats(text: string, file: string): MarketSpec {
  const refuse: Refuse = (line, cause) => fileError(file, line, cause);
  const { header, bids } = readLines(text, refuse);
  const goods = header.get("goods")?.count;
  if (!goods) throw refuse(header.get("goods")?.line, 'A CATS file needs a line such as "goods 5".');
  checkLimit(goods, LIMITS.items, `goods in ${file}`);
  const promised = header.get("bids");
  if (promised && promised.count !== bids.length) {
    throw refuse(
      promised.line,
      `The header promises ${countOf(promised.count, "bid")}, and the file has ${bids.length}.`,
    );
  }
  if (bids.length === 0) throw refuse(undefined, "There are no bids.");
  const last = goods + (header.get("dummy")?.count ?? 0) - 1;
  for (const bid of bids) {
    const unknown = bid.goods.find((good) => good > last);
    if (unknown === undefined) continue;
    throw refuse(
      bid.line,
      `There is no good ${unknown}: with the dummies, they run from 0 to ${last}. ${PAST_THE_COUNT}`,
    );
  }
  // Only now, since a count that is too low makes real goods look like dummies.
  const empty = bids.find((bid) => bid.goods.every((good) => good >= goods));
  if (empty) throw refuse(empty.line, "This bid is for no real good.");
  const bidders = groupByBidder(bids, goods, refuse);
  checkLimit(bidders.length, LIMITS.agents, `bidders in ${file}`);
  const agents = bidders.map((own, i): AgentSpec => {
    const id = `bidder${i + 1}`;
    const bundles = own.map((bid) => bundleOf(bid.goods.filter((good) => good < goods)));
    const numbers = own.map((bid) => bid.price);
    return { id, role: "buyer", items: [], group: id, prior: [{ chance: 1, kind: "xor", bundles, numbers }] };
  });
  return { kind: "one-sided", items: firstItems(goods).map(String), agents };
}
