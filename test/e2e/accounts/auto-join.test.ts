import { eventually, path, useServer } from "../../support/index.ts";

const server = useServer();
const joinedRooms = async (user) => (await user.get("/joined_rooms")).joined_rooms.toSorted();

test("new users join each listed room, past any that refuse them, and a missing local alias is created once", async () => {
  const host = await server.register();
  const [closed, open] = [await host.createRoom(), await host.createRoom({ preset: "public_chat" })];
  const lobby = `#lobby:${server.name}`;
  await server.configure({ auto_join_rooms: [lobby, closed, open] });
  const users = await Promise.all([server.register(), server.register(), server.register()]);
  for (const user of users) await eventually(async () => (await joinedRooms(user)).includes(open));
  const lobbyId = await host.join(lobby);
  for (const user of users) expect(await joinedRooms(user)).toEqual([lobbyId, open].toSorted());
  expect(Object.keys((await host.get(path`/rooms/${lobbyId}/joined_members`)).joined)).toHaveLength(4);
});
