/** Two programs may spell the accents of one id in different ways, and pandas turns 3 into 3.0 beside an empty cell. */
export function knownId(isKnown: (id: string) => boolean, id: string): string | undefined {
  return isKnown(id) ? id : [id.normalize("NFC"), id.normalize("NFD"), id.replace(/^(\d+)\.0$/, "$1")].find(isKnown);
}
