// No justified envy: no pupil prefers the seat of one with a lower priority.
import { defineClaim } from "deviations";

export default defineClaim(({ buyers }) => {
  for (const [at, { id, type, holds }] of buyers.entries()) {
    const envied = buyers.slice(at + 1).find((other) => type.value(other.holds) > type.value(holds));
    if (envied) return `${id} prefers the seat of ${envied.id}, who has a lower priority`;
  }
  return true;
});
