import type { AnyMechanism } from "../play/mechanism.ts";
import { firstPrice } from "./first-price.ts";
import { fixedPrice } from "./fixed-price.ts";
import { kDouble } from "./k-double.ts";
import { mAdd } from "./m-add.ts";
import { mBd } from "./m-bd.ts";
import { mSbb } from "./m-sbb.ts";
import { m1Supply } from "./m1-supply.ts";
import { mcafee } from "./mcafee.ts";
import { sbba } from "./sbba.ts";
import { secondPrice } from "./second-price.ts";
import { stronglyBalanced } from "./strongly-balanced.ts";
import { vcg } from "./vcg.ts";

const plain = [m1Supply, mAdd, mBd, mSbb, vcg, mcafee, sbba, kDouble, firstPrice, secondPrice, fixedPrice];

export const builtInMechanisms: readonly AnyMechanism[] = [...plain, stronglyBalanced(plain)];
