import { median } from "simple-statistics";
import { formatNumber } from "../src/common/wording.ts";

export const show = (amount: number) => formatNumber(amount, 3);
export const say = (label: string, figure: string) => console.log(`  ${label.padEnd(48)}${figure}`);

/** Other work on the machine only ever adds time, so the least is the nearest to that on idle cores. */
export const showTimes = (seconds: number[]) =>
  `${show(Math.min(...seconds))} s at best, ${show(median(seconds))} s median of ${seconds.length}`;
