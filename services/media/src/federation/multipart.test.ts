import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { PeerError } from "@insula/federation";
import fc from "fast-check";
import { cases, damaged } from "../../../../test/support/fuzz.ts";
import { frame, secondPart } from "./multipart.ts";

test("a file comes out as it went in, however it resembles the boundary and wherever the chunks end", async () => {
  const { boundary, head, tail } = frame("a/b", "inline");
  const piece = fc.constantFrom("\r", "\n", "\r\n", "--", "x", `\r\n--${boundary.slice(0, -1)}!`);
  const sizes = fc.array(fc.integer({ min: 1, max: 80 }), { minLength: 1 });
  const property = fc.asyncProperty(fc.array(piece), sizes, async (pieces, chunkSizes) => {
    const content = pieces.join("");
    const chunks = [];
    for (
      let rest = Buffer.from(head + content + tail);
      rest.length > 0;
      rest = rest.subarray(chunks.at(-1).length)
    )
      chunks.push(rest.subarray(0, chunkSizes[chunks.length % chunkSizes.length]));
    const headers = { "content-type": `multipart/mixed; boundary=${boundary}` };
    const part = await secondPart({ headers, body: Readable.from(chunks) });
    expect(part.headers).toEqual({ "content-type": "a/b", "content-disposition": "inline" });
    expect((await buffer(part.body)).toString()).toBe(content);
  });
  await fc.assert(property, cases(200));
});

test("a damaged answer is the other server's error or a whole part, and the same however it is cut up", async () => {
  const whole = "--b\r\nA: 1\r\n\r\n{}\r\n--b\r\nContent-Type: a/b;\r\n c\r\n\r\nthe file\r\n--b--\r\n";
  const types = damaged(fc.constant('multipart/mixed; boundary="b"'), Array.from('";= '));
  const type = fc.oneof({ arbitrary: fc.constant("multipart/mixed; boundary=b"), weight: 4 }, types);
  async function read(contentType, chunks) {
    try {
      const part = await secondPart({
        headers: { "content-type": contentType },
        body: Readable.from(chunks),
      });
      return { headers: part.headers, content: (await buffer(part.body)).toString("latin1") };
    } catch (error) {
      if (error instanceof PeerError) return "refused";
      throw error;
    }
  }
  const answers = damaged(fc.constant(whole), [...Array.from("\r\n-b: \xff"), "\r\n", "\r\n--b"]);
  const property = fc.asyncProperty(
    type,
    answers,
    fc.integer({ min: 1, max: 9 }),
    async (contentType, text, size) => {
      const outcome = await read(contentType, [Buffer.from(text, "latin1")]);
      const chunks = text
        .match(new RegExp(`[^]{1,${size}}`, "g"))
        .map((chunk) => Buffer.from(chunk, "latin1"));
      expect(await read(contentType, chunks)).toEqual(outcome);
      if (outcome !== "refused") expect(text).toContain(`\r\n\r\n${outcome.content}\r\n--`);
    },
  );
  await fc.assert(property, cases(100));
});
