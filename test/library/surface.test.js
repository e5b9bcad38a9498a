import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXPORTS, FILES, hasComment, membersOf, placeOf, reachedFrom } from "../support/surface.js";

const nameOf = ({ symbol, declarations }) => `${placeOf(declarations[0])}: ${symbol.name}`;

test("every type in a public signature is exported by the entry that has the signature", () => {
  for (const [entry, exports] of EXPORTS) {
    const symbols = [...exports.values()];
    const missing = reachedFrom(symbols).filter(({ symbol, isNamed }) => isNamed && !symbols.includes(symbol));
    assert.equal(missing.map(nameOf), [], entry);
  }
});

test("every export has a comment, and so has each member of a type that an export leads to", () => {
  const reached = reachedFrom([...EXPORTS.values()].flatMap((exports) => [...exports.values()]));
  const members = reached.flatMap((type) => type.declarations.flatMap(membersOf).map((member) => ({ type, member })));
  assert.ok(members.length > 500, "the search has lost its way");
  const bare = [
    ...reached.filter(({ declarations, isNamed }) => isNamed && !declarations.every(hasComment)).map(nameOf),
    ...members
      .filter(({ member }) => !hasComment(member))
      .map(({ type, member }) => `${nameOf(type)}.${member.name.getText()}`),
  ];
  assert.equal(bare, []);
});

test("no declaration has an inferred type of array, which TypeScript before 5.7 cannot read", () => {
  assert.equal(FILES.filter(({ text }) => /\dArray</.test(text)).map(placeOf), []);
});

test.run();
