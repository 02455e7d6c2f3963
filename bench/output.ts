import { formatNumber } from "../src/common/wording.ts";

export const show = (amount: number) => formatNumber(amount, 3);
export const say = (label: string, figure: string) => console.log(`  ${label.padEnd(48)}${figure}`);
