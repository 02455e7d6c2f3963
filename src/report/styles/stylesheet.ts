import { BASE } from "./base.ts";
import { FIGURES } from "./figures.ts";
import { MEDIA } from "./media.ts";
import { FONT, PALETTE } from "./palette.ts";

const colours = Object.entries(PALETTE);
const variables = (theme: 0 | 1) => colours.map(([name, pair]) => `--${name}:${pair[theme]}`).join(";");

/** Charts are drawn once, in the light colours, and recoloured here. */
const recolouring = colours.flatMap(([name, [light]]) =>
  ["fill", "stroke"].map((paint) => `.plot [${paint}="${light}"]{${paint}:var(--${name})}`),
);

export const STYLESHEET = `
:root { ${variables(0)}; font-family: ${FONT} }
@media screen and (prefers-color-scheme: dark) {
:root { ${variables(1)}; color-scheme: dark }
${recolouring.join("\n")}
}${BASE}${FIGURES}${MEDIA}`;
