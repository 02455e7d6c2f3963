// Budget feasibility: the sellers are paid no more in all than the buyer has. The number is the excess.
import { defineClaim } from "deviations";

export default defineClaim(({ buyers: [agency], sellers }) => {
  const paidOut = sellers.reduce((sum, { pays }) => sum - pays, 0);
  return paidOut - (agency.budget ?? Infinity);
});
