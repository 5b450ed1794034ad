import { once } from "node:events";
import { createServer, get } from "node:http";
import { text } from "node:stream/consumers";
import { CHUNK_LENGTH, LargeReplies } from "./large-replies.ts";

/** More than the sockets between the two ends can hold. */
const HUGE = Array(512).fill("x".repeat(CHUNK_LENGTH));
const HUGE_LENGTH = 512 * CHUNK_LENGTH;
const NEVER = 600_000;

const server = createServer();
beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
afterAll(() => server.close().closeAllConnections());

/** Gives a response of which nothing has been read, and how the sending ends. */
async function open(replies, pieces) {
  const request = get({ host: "127.0.0.1", port: server.address().port, agent: false });
  const [, outgoing] = await once(server, "request");
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const outcome = replies.send(outgoing, pieces, length).then(
    () => "sent",
    () => "cut short",
  );
  const [incoming] = await once(request, "response");
  return { incoming, outgoing, outcome };
}

test("a reply arrives whole, wherever its characters fall among the chunks", async () => {
  const replies = new LargeReplies({ budget: 0, graceMs: NEVER, stallMs: NEVER });
  const pieces = ["{", "🏝".repeat(CHUNK_LENGTH * 2), "é", "", "🏝".repeat(CHUNK_LENGTH), "}"];
  const { incoming, outcome } = await open(replies, pieces);
  expect((await text(incoming)) === pieces.join("")).toBe(true);
  expect([await outcome, replies.makeRoom()]).toEqual(["sent", true]);
});

test("a reader that has stopped is hung up on", async () => {
  const replies = new LargeReplies({ budget: 0, graceMs: NEVER, stallMs: 200 });
  const { outcome } = await open(replies, HUGE);
  expect([await outcome, replies.makeRoom()]).toEqual(["cut short", true]);
});

test("past the budget, the oldest reader makes way for a new one", async () => {
  const replies = new LargeReplies({ budget: 2 * HUGE_LENGTH, graceMs: 0, stallMs: NEVER });
  const [first, ...others] = [
    await open(replies, HUGE),
    await open(replies, HUGE),
    await open(replies, HUGE),
  ];
  expect(await first.outcome).toBe("cut short");
  for (const { incoming, outgoing, outcome } of others) {
    expect(outgoing.writableLength).toBeLessThan(3 * CHUNK_LENGTH);
    incoming.resume();
    expect(await outcome).toBe("sent");
  }
});

test("past the ceiling, even a new reader makes way, but the newest is served whatever its size", async () => {
  const replies = new LargeReplies({ budget: 0, ceiling: HUGE_LENGTH - 1, graceMs: NEVER, stallMs: NEVER });
  const [first, second] = [await open(replies, HUGE), await open(replies, HUGE)];
  expect(await first.outcome).toBe("cut short");
  second.incoming.resume();
  expect(await second.outcome).toBe("sent");
});

test("there is no room while new readers hold the budget, until they go", async () => {
  const replies = new LargeReplies({ budget: HUGE_LENGTH - 1, graceMs: NEVER, stallMs: NEVER });
  const { incoming, outcome } = await open(replies, HUGE);
  expect(replies.makeRoom()).toBe(false);
  incoming.destroy();
  expect([await outcome, replies.makeRoom()]).toEqual(["cut short", true]);
});
