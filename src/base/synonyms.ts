import { fail, type Fields } from "./fields.js";

/**
 * Moves each option that is given under a key of `synonyms` to the name that it stands for. Both at once are refused,
 * since the caller may have meant two things. `remedy` says what the other thing is called.
 */
export function withoutSynonyms<Options extends object, Synonym extends keyof Options & string>(
  options: Options,
  synonyms: Readonly<Record<Synonym, keyof Options & string>>,
  remedy: string,
): Omit<Options, Synonym> {
  if (!Object.keys(synonyms).some((synonym) => synonym in options)) return options;
  const renamed = { ...options } as Fields;
  for (const [synonym, name] of Object.entries<string>(synonyms)) {
    const value = renamed[synonym];
    delete renamed[synonym];
    if (value === undefined) continue;
    if (renamed[name] !== undefined) fail(name, `here it means the same as ${synonym}, so give only that; ${remedy}`);
    renamed[name] = value;
  }
  return renamed as Options;
}
