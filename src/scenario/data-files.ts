import { resolve } from "node:path";
import { InputError, type InputPath } from "../common/errors.ts";
import type { MarketSpec } from "../market/spec.ts";
import type { Distribution } from "../numerics/distributions/distribution.ts";
import { parseCats } from "./cats.ts";
import { discrete } from "./discrete.ts";
import { parseColumn } from "./empirical.ts";
import { explaining, readDataFile } from "./files.ts";
import type { EmpiricalFields } from "./schema.ts";

/** The data files that one scenario file names. Each is read once, however many agents use it. */
export class DataFiles {
  readonly folder: string;
  readonly #columns = new Map<string, Distribution>();
  readonly #markets = new Map<string, MarketSpec>();

  constructor(folder: string) {
    this.folder = folder;
  }

  empirical(fields: EmpiricalFields, path: InputPath): Distribution {
    const key = JSON.stringify([fields.file, fields.column, fields.decimal]);
    const law =
      this.#columns.get(key) ?? this.#read(fields.file, path, (text) => discrete(parseColumn(text, fields)));
    this.#columns.set(key, law);
    return law;
  }

  cats(file: string, path: InputPath): MarketSpec {
    const market = this.#markets.get(file) ?? this.#read(file, path, (text) => parseCats(text, file));
    this.#markets.set(file, market);
    return market;
  }

  #read<Result>(file: string, path: InputPath, parse: (text: string) => Result): Result {
    const read = () => parse(readDataFile(resolve(this.folder, file.replaceAll("\\", "/")), file));
    return explaining(({ message }) => new InputError(message, path), read);
  }
}
