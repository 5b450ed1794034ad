import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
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
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
