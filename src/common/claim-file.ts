// A claim of the user's own is named by its file.

/** A path, as the scenario gives it. */
export type OwnClaim = `${string}.${string}`;

export const CLAIM_FILE = /\.[cm]?[jt]s$/i;

export function isOwnClaim(name: string): name is OwnClaim {
  return CLAIM_FILE.test(name);
}
