// What a message costs, push rules included, in a small room and a large one.

import { path } from "../../support/index.ts";

const TEXT = "The ferry leaves at a quarter past nine, so be on the quay by nine.";
const JOINERS = 32;
/** The furthest back that a count is sure to look. */
const MAX_COUNT = 10_000;

/** Of every ten members, the first has muted the room and the second has a keyword that no one else has. */
async function memberOf(server, roomId, index) {
  const user = await server.register(undefined, { password: undefined });
  await user.join(roomId);
  if (index % 10 === 0) await user.put(path`/pushrules/global/room/${roomId}`, { actions: [] });
  if (index % 10 === 1) {
    const actions = ["notify", { set_tweak: "highlight" }];
    await user.put("/pushrules/global/content/mine", { pattern: `keyword${index}`, actions });
  }
  return user;
}

async function expectCounts(user, roomId, expected) {
  const filter = { room: { timeline: { limit: 1 }, state: { lazy_load_members: true } } };
  const counts = (await user.sync({ filter })).rooms.join[roomId].unread_notifications;
  const found = `${counts.notification_count} and ${counts.highlight_count}`;
  if (found !== expected) throw new Error(`A member's counts are ${found}, not ${expected}`);
}

export async function notifying(bench) {
  const [sender] = await bench.clients(1);
  const rooms = [];
  for (const size of [5, 5000]) {
    const roomId = await sender.user.createRoom({ preset: "public_chat" });
    const members = [];
    let next = 0;
    await Promise.all(
      Array.from({ length: JOINERS }, async () => {
        for (let index = next++; index < size - 1; index = next++) {
          members[index] = await memberOf(sender.target.server, roomId, index);
        }
      }),
    );
    rooms.push({ label: `${size.toLocaleString("en")} members`, roomId, members, sent: 0 });
  }

  // Small, large, large, small: whatever drifts as the database fills weighs on both alike.
  const figures = {};
  for (const room of [...rooms, ...rooms.toReversed()]) {
    const send = async () => {
      await sender.say(room.roomId, TEXT);
      room.sent++;
    };
    const { cpuMsEach, medianMs } = await bench.measure([send]);
    for (const [name, value] of Object.entries({ "CPU ms a message": cpuMsEach, "median ms": medianMs })) {
      figures[`${name}, ${room.label}`] = (figures[`${name}, ${room.label}`] ?? 0) + value / 2;
    }
  }
  for (const { roomId, members, sent } of rooms) {
    await sender.say(roomId, "keyword1");
    const unread = Math.min(sent + 1, MAX_COUNT);
    await expectCounts(members[0], roomId, "0 and 0");
    await expectCounts(members[1], roomId, `${unread} and 1`);
    await expectCounts(members.at(-1), roomId, `${unread} and 0`);
  }
  return figures;
}
notifying.insulaOnly = true;
