// From single outcomes to the size of a violation, in sums that can be checked on paper.
import { countOf } from "../../common/wording.ts";
import type { ScenarioResult } from "../../results/format.ts";
import type { LotteryRow, Witness } from "../../results/witness.ts";
import { attribute, type Content, type Html, html } from "../html.ts";
import { numbers, table } from "../table.ts";
import { digitsFor, figure, holding, range, withoutDust } from "../words.ts";
import { comparesRuns, type NamedPlay } from "./plays.ts";

export function lotteryTables(page: string, plays: NamedPlay[], witness: Witness, netted: boolean): Content {
  const digits = digitsFor(witness.gain, ...plays.map(({ utility = 0 }) => utility));
  const whose = witness.partner === undefined ? witness.agent : `${witness.agent} and ${witness.partner}`;
  return plays.map(({ name, lottery, utility }) => {
    if (!lottery || utility === undefined) return undefined;
    const scale = Math.max(0, ...lottery.map(({ value, pays }) => Math.max(value, Math.abs(pays))));
    const net = (row: LotteryRow) => withoutDust(row.utility, scale);
    const differs = ({ when, utility: own }: LotteryRow) =>
      when !== undefined &&
      plays.some((play) =>
        play.lottery?.some((row) => row.when === when && withoutDust(row.utility - own, scale)),
      );
    return table(lottery, {
      page,
      title: `${name}: every outcome for ${whose}`,
      style: "lottery",
      featured: () => true,
      attributes: (row) => attribute("class", differs(row) && "differs"),
      columns: [
        { title: "Coins", value: ({ when }) => when, show: false },
        { title: "Ends with", value: (row) => (row.others ? "" : holding(row.holds)), show: outcomeOf },
        numbers(netted ? "Value gained" : "Value", ({ value }) => value, digits),
        numbers("Pays", ({ pays }) => withoutDust(pays, scale), digits),
        numbers("Utility", net, digits),
        numbers("Chance", ({ chance }) => chance, digits),
        numbers("Product", (row) => row.chance * net(row), digits),
      ],
      total: ["Expected utility", figure(withoutDust(utility, scale), digits)],
      note: lottery.some(differs) && "Marked rows differ between the plays.",
    });
  });
}

function outcomeOf(row: LotteryRow): Content {
  if (row.others) return `${countOf(row.others, "other holding")}, averaged`;
  return [
    holding(row.holds),
    row.when?.split("; ").map((coin) => html`<small>${coin.replace(/: (?=\w+$)/, ":\u00a0")}</small>`),
  ];
}

type Term = [amount: number, label: string];

function difference(first: Term, second: Term, { gain, interval, samples }: Witness, result: string): Html {
  // Exact figures get more digits, so that rounding seldom spoils the subtraction.
  const extra = interval ? 0 : 2;
  const digits = digitsFor(gain, first[0], second[0]) + extra;
  const term = (amount: string, label: string) => html`<span><b>${amount}</b> <small>${label}</small></span>`;
  const [left, right] = [first, second].map(([amount]) => figure(withoutDust(amount, gain), digits));
  const basis =
    interval && samples !== undefined
      ? `Measured on ${countOf(samples, "sample")}, with an interval of ${range(interval)}.`
      : "Computed exactly, with no sampling error.";
  return html`<div class="sum"><p>${term(left, first[1])} − ${term(right.startsWith("−") ? `(${right})` : right, second[1])}
    = ${term(figure(gain, 4 + extra), result)}</p><p class="note">${basis}</p></div>`;
}

/** The last line of the argument. A budget claim has none: its table of payments is the whole of it. */
export function bottomLine([usual, deviating]: NamedPlay[], witness: Witness): Content {
  const utility = usual?.utility ?? usual?.outcome.find(({ agent }) => agent === witness.agent)?.utility;
  if (witness.budget !== undefined)
    return difference(
      [witness.budget + witness.gain, "her payment"],
      [witness.budget, "her budget"],
      witness,
      "too much",
    );
  if (utility === undefined) return undefined;
  if (deviating?.utility === undefined) {
    return difference([utility + witness.gain, "staying out"], [utility, "taking part"], witness, "loss");
  }
  return difference(
    [deviating.utility, "deviating play"],
    [utility, usual.name.toLowerCase()],
    witness,
    comparesRuns(witness) ? "difference" : "expected gain",
  );
}

export function shortfallLine({ welfare, mechanism: { ratio } }: ScenarioResult, witness: Witness): Content {
  if (ratio === undefined) return undefined;
  const allowed = `${figure(ratio)} × the mechanism's ${figure(welfare.mechanism)}`;
  return difference(
    [welfare.optimal, "optimal welfare"],
    [ratio * welfare.mechanism, allowed],
    witness,
    "beyond the bound",
  );
}
