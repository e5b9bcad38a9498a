// Names some rows of a table in few words: "at d = 0.99" stands for all the rows that have that value.
import { inOneNotation } from "../tables/notation.js";
import type { Contest, Scores } from "../tables/scores.js";

export interface Place {
  /** As in "on chain at m = 8". */
  readonly text: string;
  readonly contests: readonly Contest[];
}

/** So many rows are tried as the seed of each place, which keeps a table of thousands quick. */
const MOST_SEEDS = 40;

/** Up to `most` places, the widest first. Each holds for rows of `wanted` alone. */
export function placesOf(scores: Scores, wanted: readonly Contest[], most: number): Place[] {
  const isWanted = new Set(wanted);
  const places: Place[] = [];
  let left = wanted;
  while (left.length > 0 && places.length < most) {
    const candidates = left.slice(0, MOST_SEEDS).map((seed) => widestPlace(scores, seed, isWanted));
    const isLeft = new Set(left);
    const gain = ({ contests }: Place): number => contests.filter((contest) => isLeft.has(contest)).length;
    const [place] = candidates.sort((a, b) => gain(b) - gain(a));
    const covered = new Set(place.contests);
    places.push(place);
    left = left.filter((contest) => !covered.has(contest));
  }
  return places;
}

/** The settings of `seed`, less each one that is not needed to keep other rows out. */
function widestPlace(scores: Scores, seed: Contest, isWanted: ReadonlySet<Contest>): Place {
  const valueIn = ({ settings }: Contest, column: number): string => settings[column][1];
  const matching = (columns: readonly number[]): Contest[] =>
    scores.contests.filter((contest) => columns.every((column) => valueIn(contest, column) === valueIn(seed, column)));
  let needed = [...seed.settings.keys()];
  // The workload comes first and is dropped last, since its name says more than a parameter that only it has.
  for (const column of needed.toReversed()) {
    const fewer = needed.filter((each) => each !== column);
    if (matching(fewer).every((contest) => isWanted.has(contest))) needed = fewer;
  }
  return { text: placeText(scores, seed, needed), contests: matching(needed) };
}

function placeText({ contests, words }: Scores, seed: Contest, columns: readonly number[]): string {
  const parts = { on: [] as string[], at: [] as string[] };
  for (const column of columns) {
    const [name, value] = seed.settings[column];
    const values = [seed, ...contests].map(({ settings }) => [settings[column][1]]);
    const [[shown]] = inOneNotation([name], values);
    parts[name === "workload" ? "on" : "at"].push(words.setting(name, value, shown));
  }
  const phrases = Object.entries(parts).filter(([, settings]) => settings.length > 0);
  return phrases.map(([word, settings]) => `${word} ${settings.join(", ")}`).join(" ") || "everywhere";
}
