// The notices of the packages that have gone into a bundle, which their licences ask us to pass on.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/** A package without a file for its licence has it in its README, or only names it. */
function noticeOf(folder) {
  const { name, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const read = (file) => readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n").trim();
  const files = readdirSync(folder).sort();
  const texts = files.filter((file) => /^(licen[cs]e|notice|copying)/i.test(file)).map(read);
  if (texts.length > 0) return { name, text: texts.join("\n\n") };
  const readme = files.filter((file) => /^readme/i.test(file)).map(read);
  const [stated] = /^Copyright .*/ims.exec(readme.join("\n")) ?? [];
  return { name, text: stated ?? [license, author?.name ?? author].filter(Boolean).join(", ") };
}

/** `metafiles` are esbuild's. Packages with the same notice share it. */
export function licencesOf(metafiles) {
  const outputs = metafiles.flatMap(({ outputs }) => Object.values(outputs));
  const inputs = outputs.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const namesByText = new Map();
  for (const { name, text } of [".", ...[...folders].sort()].map(noticeOf)) {
    namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
  }
  return [...namesByText].map(([text, names]) => `== ${names.join(", ")}\n\n${text}\n`).join("\n");
}
