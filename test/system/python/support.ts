import { folderWith } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { hasPython } from "../../tools.ts";
import { deviations, resultsIn } from "../support.ts";

export const HAS_NUMPY = hasPython("numpy");

/** The highest bid wins, and pays this share of the way from the second bid to her own. It notes its batches. */
export const LEANING = `import numpy as np
claims = ["dsic"]
def clear(reports, lean=0.1):
    print("cleared", len(reports))
    with open("batches", "a") as file: file.write(f"{len(reports)}\\n")
    bids = reports[:, :, 0]
    won = np.arange(bids.shape[1]) == bids.argmax(axis=1)[:, None]
    second = np.where(won, 0, bids).max(axis=1, keepdims=True)
    return won[:, :, None], won * (second + lean * (bids - second))
`;

export async function runPython(code, mechanism = {}, rest = {}, ...flags) {
  const folder = folderWith({ "m.py": code, "s.json": duel({ name: "./m.py", ...mechanism }, rest) });
  const ran = await deviations(folder, "run", "s.json", ...flags);
  return { ...ran, folder, result: ran.status < 2 ? resultsIn(folder).scenarios[0] : undefined };
}
