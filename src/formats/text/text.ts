// Places and words in a decoded text.

export function placeOf(text: string, offset: number): string {
  let [line, lineStart] = [1, 0];
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
    [line, lineStart] = [line + 1, at + 1];
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

/** The words of each line that has any, without what follows # or //. */
export function* wordsByLine(text: string): Generator<{ place: string; words: string[] }> {
  for (let line = 1, at = 0; at < text.length; line++) {
    const found = text.indexOf("\n", at);
    const end = found < 0 ? text.length : found;
    const content = text
      .slice(at, end)
      .split(/#|\/\//, 1)[0]
      .trim();
    if (content !== "") yield { place: `line ${line}`, words: content.split(/\s+/) };
    at = end + 1;
  }
}
