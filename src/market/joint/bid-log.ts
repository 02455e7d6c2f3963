// Markets that are past auctions, each as likely, with their bidders in random seats.

import { groupBy } from "../../common/group-by.ts";
import { discrete } from "../../numerics/distributions/discrete.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import { pickFrom, type Random, randomStream, seedFor, shuffled } from "../../numerics/random.ts";
import { Valuation } from "../valuation.ts";
import type { Joint, Part } from "./joint.ts";

type Auctions = readonly (readonly number[])[];

const PARTS: Part[] = ["fit", "test", "fit", "test", "pick", "test"];

/** With fewer, a deviation can be neither learnt nor tested. */
export const FEWEST_AUCTIONS = 16;

export class BidLog implements Joint {
  /** The seatings are too many to list. */
  readonly size = Infinity;
  readonly #auctions: Auctions;
  readonly #seats: number;
  readonly #parts: Map<Part, Auctions>;

  constructor(auctions: Auctions, seats: number) {
    this.#seats = seats;
    // A file's order may follow the date or the hour, so it must not decide the parts.
    const mixed = shuffled(auctions, randomStream(seedFor("parts of a log")));
    this.#auctions = mixed;
    const parts = groupBy(mixed.keys(), (at) => PARTS[at % PARTS.length]);
    this.#parts = new Map([...parts].map(([part, positions]) => [part, positions.map((at) => mixed[at])]));
  }

  auctionsFor(part?: Part): Auctions {
    return (part && (this.#parts.get(part) ?? this.#parts.get("fit"))) || this.#auctions;
  }

  /** The law of one seat's value. */
  lawOfSeat(): Distribution {
    const values = this.#auctions.flat();
    const each = 1 / (this.#auctions.length * this.#seats);
    const empty = (this.#auctions.length * this.#seats - values.length) * each;
    return discrete([0, ...values], [empty, ...values.map(() => each)]);
  }

  draw(streamOf: (agent: number) => Random, part?: Part): Valuation[] {
    const random = streamOf(-1);
    return this.seated(pickFrom(this.auctionsFor(part), random), random);
  }

  seated(values: readonly number[], random: Random): Valuation[] {
    const filled = Array.from({ length: this.#seats }, (_, seat) => values[seat] ?? 0);
    return shuffled(filled, random).map((value) => new Valuation("value", [], [value]));
  }

  at(): never {
    throw new Error("The profiles of a log cannot be listed.");
  }

  given(): never {
    return this.at();
  }
}
