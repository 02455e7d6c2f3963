// Mechanisms written without sight of the search. Each fault's `check` names one claim that it breaks.
import { CONTINUOUS_OFFERS } from "./continuous-offers.ts";
import { LEGAL_REPORTS } from "./legal-reports.ts";
import { LYING_RIVALS } from "./lying-rivals.ts";
import { MANY_NUMBERS } from "./many-numbers.ts";
import { MUTATIONS } from "./mutations.ts";
import { RARE_COINS } from "./rare-coins.ts";
import { RARE_TYPES } from "./rare-types.ts";
import { REAL_MARKETS } from "./real-markets.ts";
import { REPEATED_QUERIES } from "./repeated-queries.ts";
import { SHILLS } from "./shills.ts";

export { UNSEEN_CLOSED_FORMS } from "./closed-forms.ts";
export { SOUND } from "./sound.ts";
export { SOUND_MARKETS } from "./sound-markets.ts";
export { UNSEEN_TRUTHFUL } from "./truthful.ts";

export const UNSEEN_FAULTS = {
  ...REPEATED_QUERIES,
  ...CONTINUOUS_OFFERS,
  ...MANY_NUMBERS,
  ...RARE_TYPES,
  ...RARE_COINS,
  ...MUTATIONS,
  ...LYING_RIVALS,
  ...SHILLS,
  ...LEGAL_REPORTS,
  ...REAL_MARKETS,
};
