// allot-sim/core/highs. Importing it is what brings the highs package into a bundle.
import loader, { type Highs, type InitOptions } from "highs";
import { platform } from "#platform";
import { InputError, messageOf, quote } from "../base/errors.js";
import { optionsOf } from "./options.js";

/** The options of enableHighs(). */
export interface HighsOptions {
  /** Where the file highs.wasm of the highs package is served. Default: beside the bundle. */
  readonly wasmUrl?: string;
}

let address: string | undefined;

/** Lets HiGHS be used outside Node. It is fetched at its first use. Under Node it is always there, and this changes nothing. */
export function enableHighs(options: HighsOptions = {}): void {
  options = optionsOf("enableHighs", options, ["wasmUrl"]);
  address = options.wasmUrl;
  platform.loadHighs ??= () => fetchHighs(address);
}

async function fetchHighs(wasmUrl: string | undefined): Promise<Highs> {
  // Its declarations describe the CommonJS build.
  const load = loader as unknown as (options: InitOptions) => Promise<Highs>;
  try {
    return await load(wasmUrl === undefined ? {} : { locateFile: () => wasmUrl });
  } catch (error) {
    const place = wasmUrl === undefined ? "beside the bundle" : `at ${quote(wasmUrl)}`;
    const remedy = "serve that file of the highs package, and give its address to enableHighs() as wasmUrl";
    throw new InputError(`cannot load highs.wasm ${place} (${messageOf(error)}); ${remedy}`, { cause: error });
  }
}
