import type { AnyMechanism } from "../play/mechanism.ts";
import { fixedPrice } from "./double-auctions/fixed-price.ts";
import { kDouble } from "./double-auctions/k-double.ts";
import { mcafee } from "./double-auctions/mcafee.ts";
import { sbba } from "./double-auctions/sbba.ts";
import { stronglyBalanced } from "./general/strongly-balanced.ts";
import { vcg } from "./general/vcg.ts";
import { allPay } from "./one-sided/all-pay.ts";
import { english } from "./one-sided/english.ts";
import { firstPrice } from "./one-sided/first-price.ts";
import { gsp } from "./one-sided/gsp.ts";
import { payAsBid, uniformPrice } from "./one-sided/multi-unit.ts";
import { secondPrice } from "./one-sided/second-price.ts";
import { mAdd } from "./paper/m-add.ts";
import { mBd } from "./paper/m-bd.ts";
import { mSbb } from "./paper/m-sbb.ts";
import { m1Supply } from "./paper/m1-supply.ts";

const plain = [
  m1Supply,
  mAdd,
  mBd,
  mSbb,
  vcg,
  mcafee,
  sbba,
  kDouble,
  firstPrice,
  secondPrice,
  allPay,
  english,
  gsp,
  uniformPrice,
  payAsBid,
  fixedPrice,
];

export const builtInMechanisms: readonly AnyMechanism[] = [...plain, stronglyBalanced(plain)];
