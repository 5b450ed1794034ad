import { encodeBase64 } from "@insula/protocol";
import fc from "fast-check";
import { cases, damaged } from "../../../../test/support/fuzz.ts";
import { parseKeyFile } from "./key-file.ts";

const key = fc.record({
  version: fc.stringMatching(/^\w{1,8}$/),
  seed: fc.uint8Array({ minLength: 32, maxLength: 32 }),
});
const keys = fc.uniqueArray(key, { selector: ({ version }) => version, minLength: 1, maxLength: 3 });
const fileOf = (all, gap = " ", end = "\n") =>
  all.map(({ version, seed }) => ["ed25519", version, encodeBase64(seed)].join(gap) + end).join("");

test("any keys are read back in order, however the file is spaced", () => {
  fc.assert(
    fc.property(
      keys,
      fc.constantFrom(" ", "\t", "  "),
      fc.constantFrom("\n", "\r\n", "\r", " \n\n"),
      (all, gap, end) => {
        expect(parseKeyFile(fileOf(all, gap, end))).toEqual(
          all.map(({ version, seed }) => ({ keyId: `ed25519:${version}`, seed: Buffer.from(seed) })),
        );
      },
    ),
    cases(100),
  );
});

test("a damaged file gives whole keys, or a 400 that quotes no part of a seed", () => {
  fc.assert(
    fc.property(
      damaged(
        keys.map((all) => fileOf(all)),
        Array.from(" \n=:A\0é"),
      ),
      (text) => {
        let parsed;
        try {
          parsed = parseKeyFile(text);
        } catch (error) {
          expect(error.status).toBe(400);
          return expect((text.match(/\S{12}/g) ?? []).filter((part) => error.message.includes(part))).toEqual(
            [],
          );
        }
        return expect(
          parsed.filter(({ keyId, seed }) => !/^ed25519:\w+$/.test(keyId) || seed.length !== 32),
        ).toEqual([]);
      },
    ),
    cases(150),
  );
});
