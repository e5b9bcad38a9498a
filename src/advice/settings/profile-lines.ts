// YAML allows a key only once. So where the advice changes a key of the user's, their lines for it become comments.
// The next advice starts from those lines again.

/** Begins each line of the user's that ours stand in for. */
const SET_ASIDE = "# before allot advise: ";

/** A key at the top level, in quotes or not. */
const TOP_KEY = /^["']?([^\s#"'-][^"':]*?)["']?\s*:(?:\s|$)/;

const BYTE_ORDER_MARK = "\xef\xbb\xbf";

/** Comments, empty lines, and the marks of a document. */
const NO_VALUE = /^(\s*(#|$)|---|\.\.\.)/;

/** Makes comments of the lines of some keys. */
export function setAside(bytes: string, keys: readonly string[]): string {
  let key = "";
  return changeLines(bytes, (line) => {
    key = TOP_KEY.exec(line)?.[1] ?? key;
    return keys.includes(key) && !NO_VALUE.test(line) ? SET_ASIDE + line : line;
  });
}

/** Undoes setAside(), but for the keys that the user has since written anew. */
export function restored(bytes: string, writtenAnew: readonly string[]): string {
  let key = "";
  return changeLines(bytes, (line) => {
    if (!line.startsWith(SET_ASIDE)) return line;
    const original = line.slice(SET_ASIDE.length);
    key = TOP_KEY.exec(original)?.[1] ?? key;
    return writtenAnew.includes(key) ? `# ${original}` : original;
  });
}

function changeLines(bytes: string, change: (line: string) => string): string {
  const mark = bytes.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  return mark + bytes.slice(mark.length).split("\n").map(change).join("\n");
}
