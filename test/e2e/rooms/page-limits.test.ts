import { path, timelineOf, useServer } from "../../support/index.ts";
import { sharedRoom, usePeer } from "../../support/peer.ts";
import { listing, SlidingConnection } from "../../support/sliding-sync.ts";

const server = useServer();
const peer = usePeer();

const limit = 10 ** 9;
let alice;
let roomId;
let rootId;

// The spec leaves these limits to each server.
const insulaOnly = server.isSynapse ? test.skip : test;

beforeAll(async () => {
  let room;
  ({ alice, roomId, room } = await sharedRoom(server, peer));
  const root = room.say("root");
  rootId = root.eventId;
  const content = { msgtype: "m.text", body: "a", "m.relates_to": { rel_type: "m.other", event_id: rootId } };
  const events = [root, ...Array.from({ length: 1049 }, () => room.add({ content }))];
  while (events.length > 0) await peer.send(server, events.splice(0, 50));
}, 120_000);

insulaOnly("pages of history hold at most 1,000 events, whatever is asked for", async () => {
  const pages = [
    await alice.get(path`/rooms/${roomId}/messages`, { dir: "b", limit }),
    await alice.get(path`/rooms/${roomId}/messages`, { dir: "b", filter: { limit } }),
    await alice.get(path`/_matrix/client/v1/rooms/${roomId}/relations/${rootId}`, { limit }),
  ];
  expect(pages.map(({ chunk }) => chunk.length)).toEqual([1000, 1000, 1000]);
  const { events_after } = await alice.get(path`/rooms/${roomId}/context/${rootId}`, { limit });
  expect(events_after).toHaveLength(500);
});

insulaOnly("timelines and notifications hold at most 500", async () => {
  const sliding = new SlidingConnection(alice, listing({ timeline_limit: limit }));
  const lists = [
    timelineOf(await alice.sync({ filter: { room: { timeline: { limit } } } }), roomId),
    (await sliding.sync()).rooms[roomId].timeline,
    (await alice.get(path`/rooms/${roomId}/initialSync`, { limit })).messages.chunk,
    (await alice.get("/notifications", { limit })).notifications,
  ];
  expect(lists.map(({ length }) => length)).toEqual([500, 500, 500, 500]);
});
