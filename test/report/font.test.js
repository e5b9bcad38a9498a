// The table of widths against the font itself. If they differ, run scripts/font-widths.js.
import { createRequire } from "node:module";
import { openSync } from "fontkit";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { drawable, fontWidth } from "#dist/report/figures/font";

test("every character has the width that the font gives it", () => {
  const path = createRequire(import.meta.url).resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf");
  const font = openSync(path);
  for (let code = 0; code < 0x20000; code++) {
    const character = String.fromCodePoint(code);
    const glyph = font.glyphForCodePoint(code);
    assert.is(fontWidth(character, 1), glyph.id === 0 ? 1.2 : glyph.advanceWidth / font.unitsPerEm);
  }
  assert.is(drawable("é Ω"), "é Ω");
  assert.is.not(drawable("漢"), "漢");
});

test.run();
