import type { Diagnosis } from "../../results/diagnosis.ts";
import { colour } from "../styles/palette.ts";
import { type Chart, type Layer, quantity } from "./chart.ts";
import { PLOT_HEIGHT, series, seriesKey } from "./layers.ts";

type Curve = NonNullable<Diagnosis["curve"]>;

/** What she gets and what she pays, as her report varies. */
export function diagnosisCharts({ curve }: Diagnosis): Chart[] {
  return curve && curve.points.length > 1 ? [allocation(curve), payment(curve)] : [];
}

function markLayers({ axis, marks }: Curve): Layer[] {
  const x = quantity("report", axis);
  // Each label has its own height, since a deviation can lie next to the truth.
  return marks.flatMap(({ at, label }, position): Layer[] => {
    const data = { values: [{ report: at, label }] };
    const color = colour(label === "deviation" ? "red" : "muted");
    return [
      { data, mark: { type: "rule", strokeDash: [3, 3], color }, encoding: { x } },
      {
        data,
        mark: { type: "text", align: "left", dx: 4, y: 22 + 14 * position, color },
        encoding: { x, text: { field: "label" } },
      },
    ];
  });
}

function allocation(curve: Curve): Chart {
  const place = { x: quantity("report", curve.axis), y: quantity("allocation", curve.wins) };
  return {
    kind: "allocation",
    title: "Allocation against her report",
    note: `Her rivals' reports are held fixed. The line joins ${curve.points.length} reports that were tried.`,
    height: PLOT_HEIGHT,
    rows: curve.points.map(({ at, wins }) => ({ report: at, allocation: wins })),
    layers: (tooltip) => [
      { mark: { type: "line", color: colour("blue") }, encoding: place },
      { mark: { type: "point", opacity: 0, size: 200 }, encoding: { ...place, tooltip } },
      ...markLayers(curve),
    ],
  };
}

function payment(curve: Curve): Chart {
  const { points } = curve;
  const mendable = points.some(({ should }) => should !== undefined);
  const names = mendable ? ["pays", "should pay"] : ["pays"];
  const { color } = series(names, [colour("blue"), colour("green")]);
  const x = quantity("report", curve.axis);
  const lines = names.map(
    (name, position): Layer => ({
      mark: { type: "line", ...(position > 0 && { strokeDash: [6, 4], strokeWidth: 3 }) },
      transform: [{ calculate: JSON.stringify(seriesKey(names, name)), as: "_series" }],
      encoding: { x, y: quantity(name, "payment"), color },
    }),
  );
  const note = [
    mendable &&
      "The dashed line is the payment that would make this allocation truthful, by Myerson's lemma.",
    points.some(({ pays }) => pays < 0) && "A negative payment is money received.",
  ];
  return {
    kind: "payment",
    title: "Payment against her report",
    note: note.filter(Boolean).join(" "),
    height: PLOT_HEIGHT,
    rows: points.map(({ at, pays, should }) => ({ report: at, pays, "should pay": should })),
    layers: (tooltip) => [
      ...lines,
      {
        mark: { type: "point", opacity: 0, size: 200 },
        encoding: { x, y: quantity("pays", "payment"), tooltip },
      },
      ...markLayers(curve),
    ],
  };
}
