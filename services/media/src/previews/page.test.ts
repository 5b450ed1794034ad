import fc from "fast-check";
import { cases, madeOf } from "../../../../test/support/fuzz.ts";
import { turnsDuring } from "../../../../test/support/turns.ts";
import { readPage } from "./page.ts";

test("any bytes, under any character set, give tidy and bounded text", async () => {
  const tags = [
    "<p>",
    "</p>",
    "<title>",
    "<script>",
    "<!--",
    "<svg/>",
    "&#xd800;",
    "&#0;",
    "\xff\xfe",
    "\xf0\x9f",
    "\n",
  ];
  const html = madeOf([
    ...tags,
    '<meta property="og:title" content="',
    '<meta charset="',
    "utf-16",
    '">',
    "a ".repeat(3000),
  ]);
  const type = fc.constantFrom(
    "",
    "utf-8",
    "utf-16le",
    "iso-2022-jp",
    "x-user-defined",
    "replacement",
    "__proto__",
  );
  await fc.assert(
    fc.asyncProperty(html, type, async (text, charset) => {
      const { properties } = await readPage(Buffer.from(text, "latin1"), `text/html; charset=${charset}`);
      const isUntidy = (value) =>
        value.length > 4096 || !value.isWellFormed() || /^$|^\s|\s\s|\n/.test(value);
      expect([...properties.values()].filter(isUntidy)).toEqual([]);
    }),
    cases(100),
  );
});

test("other work runs while a large page is read", async () => {
  const page = Buffer.from("<p>a</p>".repeat(20_000));
  expect(await turnsDuring(() => readPage(page, "text/html"))).toBeGreaterThan(10);
});
