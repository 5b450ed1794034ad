/** A public room that two new users have joined, and that each has synced. */
export async function roomOfTwo(server) {
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await bob.join(await alice.createRoom({ preset: "public_chat" }));
  for (const user of [alice, bob]) await user.syncUntil(() => true, { set_presence: "offline" });
  return { alice, bob, roomId };
}

/** The content of a room's ephemeral event of that type, in a sync reply. */
export function ephemeralIn(sync, roomId, type) {
  return sync.rooms?.join?.[roomId]?.ephemeral?.events?.find((event) => event.type === type)?.content;
}

/** Syncs until exactly these users are said to be typing. */
export function untilTyping(viewer, roomId, users, query) {
  const expected = String(users.map(({ userId }) => userId).toSorted());
  return viewer.syncUntil(
    (sync) => ephemeralIn(sync, roomId, "m.typing")?.user_ids.join() === expected,
    query,
  );
}

export function presenceIn(sync, user) {
  return sync.presence?.events?.find(({ sender }) => sender === user.userId)?.content;
}

/** Syncs, without coming online, until the user is said to be in that state, and gives the event's content. */
export async function untilPresence(viewer, user, state) {
  const isIn = (sync) => presenceIn(sync, user)?.presence === state;
  return presenceIn(await viewer.syncUntil(isIn, { set_presence: "offline" }), user);
}
