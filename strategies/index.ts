import type { AnyStrategy } from "../src/play/strategy.ts";
import { acceptAtLoss } from "./accept-at-loss.ts";
import { anotherType } from "./another-type.ts";
import { assumeDelivery } from "./assume-delivery.ts";
import { changeItem } from "./change-item.ts";
import { dropClause } from "./drop-clause.ts";
import { linear } from "./linear.ts";
import { pad } from "./pad.ts";
import { piecewise } from "./piecewise.ts";
import { scale } from "./scale.ts";
import { shift } from "./shift.ts";
import { swap } from "./swap.ts";
import { trim } from "./trim.ts";
import { withhold } from "./withhold.ts";

/** Where two gain the same, the earlier is named in the witness, so the plainest come first. */
export const defaultStrategies: readonly AnyStrategy[] = [
  withhold,
  acceptAtLoss,
  trim,
  pad,
  swap,
  assumeDelivery,
  scale,
  shift,
  changeItem,
  dropClause,
  anotherType,
];

export const builtInStrategies: readonly AnyStrategy[] = [...defaultStrategies, linear, piecewise];
