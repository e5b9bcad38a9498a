// The unit in the name of a field, as in `runtime (min)`, `arrival_ms` or `Memory [G]`.

export interface Unit {
  /** For messages. */
  readonly name: string;
  /** In seconds, or in MiB. */
  readonly size: number;
  /** A pattern, in lower case. */
  readonly spellings: string;
}

const SECOND = "(s|secs?|seconds?)";

const TIME_UNITS: readonly Unit[] = [
  { name: "nanoseconds", size: 1e-9, spellings: `n${SECOND}|nano${SECOND}` },
  { name: "microseconds", size: 1e-6, spellings: `[uµμ]${SECOND}|micro${SECOND}` },
  { name: "milliseconds", size: 1e-3, spellings: `m${SECOND}|milli${SECOND}` },
  { name: "seconds", size: 1, spellings: SECOND },
  { name: "hours", size: 3600, spellings: "h|hrs?|hours?" },
  { name: "days", size: 86_400, spellings: "d|days?" },
  { name: "weeks", size: 604_800, spellings: "wks?|weeks?" },
  { name: "minutes", size: 60, spellings: "m|mins?|minutes?" },
];

const bytes = (letter: string, prefixes: string): string => `${letter}|(${letter}i?|${prefixes})(b|bytes?)|${letter}i`;

const KIB = 1024;

/** Powers of 1,024, as everywhere in Allot. */
const MEMORY_UNITS: readonly Unit[] = [
  { name: "KiB", size: 1 / KIB, spellings: bytes("k", "kilo|kibi") },
  { name: "MiB", size: 1, spellings: bytes("m", "mega|mebi") },
  { name: "GiB", size: KIB, spellings: `${bytes("g", "giga|gibi")}|gigs` },
  { name: "TiB", size: KIB * KIB, spellings: bytes("t", "tera|tebi") },
  { name: "bytes", size: 1 / (KIB * KIB), spellings: "b|bytes?" },
];

const anyOf = (units: readonly Unit[]): string => `(${units.map(({ spellings }) => spellings).join("|")})`;

/** Patterns for the end of a plain name. A `d` is no unit there: think of `released`. */
export const TIME_UNIT = `(in)?(?!d$)${anyOf(TIME_UNITS)}`;
export const MEMORY_UNIT = `(in)?${anyOf(MEMORY_UNITS)}`;

/** A unit may follow without a gap, as in `walltimems` and `usedgb`. */
const GLUED = [
  `(?<stem>.*?(time|duration|elapsed|arrival|release|wcet|wall|cpu))(in)?(?![ds]$)(?<unit>${anyOf(TIME_UNITS)})`,
  `(?<stem>.*(mem|memory|ram|rss))(in)?(?<unit>${anyOf(MEMORY_UNITS)})`,
  `(?!${anyOf(MEMORY_UNITS)}$)(?<stem>.+?)(?<unit>[kmgt]i?b|bytes)`,
].map((pattern) => new RegExp(`^${pattern}$`));

/** In lower case. `runtimeMs` is two words, and `GiB` and `kB` are one. */
function wordsOf(text: string): string[] {
  const parted = text.replace(/(?<=\p{L}\p{Ll})(?<![KMGT]i)(?=\p{Lu})/gu, " ");
  return parted.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

function unglued(word: string): string[] {
  const parts = GLUED.map((pattern) => pattern.exec(word)?.groups).find(Boolean);
  return parts ? [parts.stem, parts.unit] : [word];
}

/** The words of a name that stand where a unit could. */
function unitWords(name: string): string[] {
  // A colon belongs to a notation, such as h:m:s.
  if (/\b[hm]+:[ms]/i.test(name)) return [];
  const [stem, ...brackets] = name.split(/[([]/);
  const words = wordsOf(stem).flatMap(unglued);
  const notes = brackets.map((text) => wordsOf(text.split(/[)\]]/)[0]).filter((word) => word !== "in"));
  // A letter or `min` may mean many things, so it has to stand where nothing else would.
  const isPlain = (word: string, index: number, all: readonly string[]): boolean =>
    word.length > 1 && word !== "min" && !/^(per|\d+)$/.test(all[index - 1] ?? "");
  const inNotes = notes.flatMap((note) => (note.length === 1 ? note : note.filter(isPlain)));
  const last = words.length > 1 && words.at(-2) !== "per" ? words.slice(-1) : [];
  return [...inNotes, ...last, ...words.filter(isPlain)];
}

/** Made once, since each of ten thousand small files asks for its units. */
const WHOLE_WORD = new Map([...TIME_UNITS, ...MEMORY_UNITS].map((unit) => [unit, new RegExp(`^(${unit.spellings})$`)]));

/** What is in brackets goes first, unless it is `min`. */
function unitAmong(units: readonly Unit[], words: readonly string[]): Unit | undefined {
  const ordered = [...words.filter((word) => word !== "min"), ...words];
  const unitOf = (word: string): Unit | undefined => units.find((unit) => WHOLE_WORD.get(unit)!.test(word));
  return ordered.map(unitOf).find((unit) => unit !== undefined);
}

/** An ending is no unit in a series: `time_min` and `time_max`, `time_c` and `time_d`, or `time_m` and `time_l`. */
function isOneOfSeries(name: string, word: string, others: readonly string[]): boolean {
  const sibling = word === "min" ? /^(max|mean|avg|average|median|std|stddev|sd)$/ : /^[acl]$/;
  if (word !== "min" && word.length > 1) return false;
  const own = wordsOf(name);
  const differsOnlyThere = (words: readonly string[]): boolean =>
    words.length === own.length && words.every((each, i) => (own[i] === word ? sibling.test(each) : each === own[i]));
  return own.includes(word) && others.map(wordsOf).some(differsOnlyThere);
}

/** `others` has the names of all fields of the file. */
export function timeUnitOf(name: string, others: readonly string[] = []): Unit | undefined {
  // In `cost (M)` or `size_m`, the letter is more likely millions or metres.
  const mayBeUnit = (word: string): boolean => word !== "m" || !/size|weight|cost|load|flop/i.test(name);
  const words = unitWords(name).filter((word) => mayBeUnit(word) && !isOneOfSeries(name, word, others));
  return unitAmong(TIME_UNITS, words);
}

/** Of a field such as `mem_gb` or `RAM (kB)`. */
export function memoryUnitOf(name: string): Unit | undefined {
  return unitAmong(MEMORY_UNITS, unitWords(name));
}

/** Whether a name says more than its plain name does: a percent sign, or something in brackets. */
export function hasUnitMark(name: string): boolean {
  return /[%([]/.test(name);
}
