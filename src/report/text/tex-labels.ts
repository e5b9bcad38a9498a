// The one way for TeX to reach a file. Each label is laid out as a plain word of about its width, and put in at the end.
import { fail } from "../../base/fields.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { Labels } from "./labels.js";

export interface TexLabels {
  /** To follow those of --label. */
  readonly labels: string[];
  fillIn(latex: string): string;
}

/** Each label is KEY=TEXT. Those in TeX count only if the output `isTex`. */
export function texLabels(
  study: StoredStudy,
  options: { readonly labels?: readonly string[]; readonly texLabels?: readonly string[] },
  isTex: boolean,
): TexLabels {
  const plain = options.labels ?? [];
  const given = isTex ? (options.texLabels ?? []) : [];
  const texts = JSON.stringify([study.manifest.scenario, plain, given]);
  let mark = "Zq";
  while (texts.includes(mark)) mark += "j";
  const words = new Map<string, string>();
  const labels = given.map((label, index) => {
    const [key, tex] = new Labels(study).split(label, "--tex-label");
    const letters = tex.replace(/\\(text|math)\w+|[${}^_]/g, "").replace(/\\[a-z]+/gi, "m").length;
    const word = `${mark}${index}`.padEnd(letters - 1, "e") + "t";
    words.set(word, tex);
    return `${key}=${word}`;
  });
  return {
    labels: [...plain, ...labels],
    fillIn(latex) {
      const filled = latex.replace(
        new RegExp(`${mark}\\d+e*t`, "g"),
        (word) => `{${words.get(word)?.replace(/\s+/g, " ") ?? word}}`,
      );
      return filled.includes(mark) && given.length > 0
        ? fail("--tex-label", "a label has no room; shorten it, or give a greater --width")
        : filled;
    },
  };
}
