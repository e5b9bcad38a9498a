// A study and a search load the user's code once for all their runs, as a thread of `allot run` does. The shown run
// loads it afresh. So they try a run again with fresh code, to see whether the earlier ones have had a part in it.

/** To follow the words on what was different. */
export const KEEPS_STATE =
  "Does a variable outside plan() keep something from one run to the next? Declare it inside plan().";

export const FAILS_ONLY_LATER = `It does not fail there when it runs alone. ${KEEPS_STATE}`;
