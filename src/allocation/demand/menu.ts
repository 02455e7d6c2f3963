// What an agent may be asked to choose from.
import type { Bundle } from "../../market/bundle.ts";

/** Items that change hands together or not at all. */
export interface Lot {
  readonly items: Bundle;
  /** Units or fractions of each. Absent: one. */
  readonly amounts?: readonly number[];
  readonly price: number;
}

/** Each parcel arrives whole with the given chance, independently. She pays only for what arrives. */
export interface Delivery {
  /** For each item, the number of its parcel. */
  readonly parcels: readonly number[];
  readonly chance: number;
}

/** Items at posted prices, for an agent who already holds `held`. */
export interface Menu {
  readonly items: Bundle;
  /** Indexed by item. */
  readonly prices: ArrayLike<number>;
  readonly held: Bundle;
  readonly delivery?: Delivery;
}
