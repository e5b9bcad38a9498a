/** The text from its first word that is no comment, which tells what kind of file it is. */
export function withoutLeadingComments(text: string): string {
  for (let rest = text.trimStart(); ;) {
    const closer = rest.startsWith("/*") ? "*/" : rest.startsWith("//") || rest.startsWith("#") ? "\n" : undefined;
    const end = closer ? rest.indexOf(closer) : -1;
    if (end < 0) return rest;
    rest = rest.slice(end + closer!.length).trimStart();
  }
}
