import { httpPusher, usePushGateway } from "../../support/gateways.ts";
import { eventually, useServer } from "../../support/index.ts";
import { sharedRoom, usePeer } from "../../support/peer.ts";
import { listing, SlidingConnection } from "../../support/sliding-sync.ts";

const server = useServer();
const peer = usePeer();
const gateway = usePushGateway();

test.each([
  ["Named", "Named"],
  [73_519, undefined],
  [null, undefined],
  [["Named"], undefined],
])("every reader takes the display name %j as %s", async (displayname, expected) => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const pusher = httpPusher(gateway.settings);
  await alice.post("/pushers/set", pusher);
  const renamed = room.member(peer.user, "join", { content: { membership: "join", displayname } });
  await peer.send(server, [renamed, room.say("needle")]);

  const { results } = await alice.post("/user_directory/search", { search_term: "peer" });
  const room_events = { search_term: "needle", event_context: { include_profile: true } };
  const found = await alice.post("/search", { search_categories: { room_events } });
  const { rooms } = await new SlidingConnection(alice, listing()).sync();
  const pushed = await eventually(() => gateway.taken(pusher.pushkey)[0] ?? false);

  expect({
    directory: results.map((user) => [user.user_id, user.display_name]),
    search: found.search_categories.room_events.results[0].context.profile_info[peer.user].displayname,
    heroes: rooms[roomId].heroes.map((hero) => [hero.user_id, hero.displayname]),
    push: [pushed.sender, pushed.sender_display_name],
  }).toEqual({
    directory: [[peer.user, expected]],
    search: expected,
    heroes: [[peer.user, expected]],
    push: [peer.user, expected],
  });
  await alice.leave(roomId);
});
