/** The claims that are checked unless a scenario says otherwise. */
export const STANDARD_CLAIMS = [
  "dsic",
  "bic",
  "ex-post-ir",
  "interim-ir",
  "wbb",
  "sbb",
  "dsbb",
  "approximation",
] as const;

/** The rest involve more than one deviator, and are checked on request. */
export const CLAIMS = [...STANDARD_CLAIMS, "collusion-proof", "false-name-proof", "equilibrium"] as const;

export type Claim = (typeof CLAIMS)[number];

const NEXT_WEAKER: Partial<Record<Claim, Claim>> = {
  dsic: "bic",
  "ex-post-ir": "interim-ir",
  dsbb: "sbb",
  sbb: "wbb",
};

/** A claim brings the weaker ones with it. */
export function withWeakerClaims(claims: readonly Claim[]): Claim[] {
  const all = new Set(claims);
  for (const claim of all) {
    const weaker = NEXT_WEAKER[claim];
    if (weaker) all.add(weaker);
  }
  return CLAIMS.filter((claim) => all.has(claim));
}
