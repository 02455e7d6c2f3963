import type { Delivery } from "../allocation/demand/menu.ts";
import { type Bundle, NOTHING, sameBundle } from "../market/bundle.ts";
import type { Valuation } from "../market/valuation.ts";
import { fingerprint, type Request, truthfulSelection } from "./query.ts";

const MOST_TYPES = 2048;

/** Most types meet one query, which takes no map. */
interface Known {
  key: number;
  request: Bundle;
  others: Map<number, Bundle> | undefined;
}

/** One agent's requests under uncertain delivery. They are costly, and recur across coins and rivals' deviations. */
export class RequestMemory {
  private readonly byType = new Map<Valuation, Known>();
  /** The last query, which is nearly always the next too, and is quicker to compare than to hash. */
  private shown = new Float64Array(0);
  private size = -1;
  private held = NOTHING;
  private chance = Number.NaN;
  private key = Number.NaN;
  /** The last two types to answer it: her own, and one that she poses as. */
  private type: Valuation | undefined = undefined;
  private request = NOTHING;
  private otherType: Valuation | undefined = undefined;
  private otherRequest = NOTHING;

  answer(type: Valuation, query: Request, delivery: Delivery, tolerance: number): Bundle {
    if (!this.isLast(query, delivery)) this.makeLast(query, delivery);
    if (type === this.type) return this.request;
    if (type === this.otherType) return this.otherRequest;
    const request = this.lookUp(type, query, tolerance);
    this.otherType = this.type;
    this.otherRequest = this.request;
    this.type = type;
    this.request = request;
    return request;
  }

  private isLast({ items, prices, held }: Request, { chance, parcels }: Delivery): boolean {
    const { shown } = this;
    if (items.length !== this.size || chance !== this.chance || !sameBundle(held, this.held)) return false;
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if (shown[3 * i] !== item || shown[3 * i + 1] !== prices[item] || shown[3 * i + 2] !== parcels[item])
        return false;
    }
    return true;
  }

  private makeLast(query: Request, { chance, parcels }: Delivery): void {
    const { items, prices } = query;
    if (this.shown.length < 3 * items.length) this.shown = new Float64Array(3 * items.length);
    const { shown } = this;
    for (let i = 0; i < items.length; i++) {
      shown[3 * i] = items[i];
      shown[3 * i + 1] = prices[items[i]];
      shown[3 * i + 2] = parcels[items[i]];
    }
    this.size = items.length;
    this.held = query.held;
    this.chance = chance;
    this.key = fingerprint(query);
    this.type = this.otherType = undefined;
  }

  private lookUp(type: Valuation, query: Request, tolerance: number): Bundle {
    const { key } = this;
    const known = this.byType.get(type);
    const recalled = known?.key === key ? known.request : known?.others?.get(key);
    if (recalled) return recalled;
    const request = truthfulSelection(type, query, tolerance);
    if (known) {
      known.others ??= new Map();
      known.others.set(key, request);
    } else {
      if (this.byType.size >= MOST_TYPES) this.byType.clear();
      this.byType.set(type, { key, request, others: undefined });
    }
    return request;
  }
}
