// Users' text stays text in every output.

/** Control characters could move a terminal's cursor, and are illegal in XML and LaTeX. */
export function printable(text: string): string {
  return text
    .replace(/[\t\n\r\u2028\u2029]/g, " ")
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, "\ufffd");
}

export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function escapeMarkdown(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]|~$]/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;");
}

/** A table written as words, each a character and then the name of its command. */
function commands(words: string, spell: (name: string) => string): [string, string][] {
  return words
    .trim()
    .split(/\s+/)
    .map((word) => [word[0], spell(word.slice(1))]);
}

const TEXT_SYMBOLS = `
  \\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar …dots –textendash —textemdash
  ßss æae ÆAE øo ØO œoe ŒOE łl ŁL ıi`;

const MATH_SYMBOLS = `
  αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho σsigma τtau
  υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΠPi ΣSigma ΦPhi ΨPsi ΩOmega
  ±pm ×times ≤le ≥ge →to †dagger ·cdot √surd ∞infty`;

/** Only commands that LaTeX has without any package or font encoding. */
const LATEX = new Map<string, string>([
  ...[..."#$%&_{}"].map((character) => [character, `\\${character}`] as const),
  // Braces keep these from being read as an argument of the line break before them.
  ...[..."[]*"].map((character) => [character, `{${character}}`] as const),
  ...commands(TEXT_SYMBOLS, (name) => `\\${name}{}`),
  ...commands(MATH_SYMBOLS, (name) => `$\\${name}$`),
  ['"', "\\texttt{\\char34}"],
  ["`", "{}`{}"],
  ["’", "'"],
  ["\u00a0", "~"],
]);

const COMBINING = "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv \u0327c";
const ACCENTS = new Map(commands(COMBINING, String));

/** A character that pdflatex has no glyph for is shown by its code point, rather than stop the build. */
export function escapeLatex(text: string): string {
  const escaped = [...printable(text).normalize("NFC")].map((character) => {
    if (LATEX.has(character)) return LATEX.get(character);
    if (character <= "~") return character;
    const [letter, accent, ...more] = character.normalize("NFD");
    if (/[a-z]/i.test(letter) && ACCENTS.has(accent) && more.length === 0) return `\\${ACCENTS.get(accent)}{${letter}}`;
    return escapeLatex(codePointOf(character));
  });
  return escaped.join("").replace(/([-'])(?=\1)/g, "$1{}");
}

export function shorten(text: string, most: number): string {
  const characters = [...printable(text)];
  if (characters.length <= most) return characters.join("");
  // Long names tend to differ at the end.
  return [...characters.slice(0, Math.ceil(most / 2) - 1), "…", ...characters.slice(-Math.floor(most / 2))].join("");
}

/** What stands for a character that a font does not have. */
export function codePointOf(character: string): string {
  return `[U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]`;
}
