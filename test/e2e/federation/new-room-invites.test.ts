import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { queryDatabase } from "../../support/database.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { refusal, usePeer } from "../../support/peer.ts";
import { membershipBecomes } from "../../support/rooms.ts";

const server = useServer({ registration_shared_secret: SHARED_SECRET });
const peer = usePeer();

let alice;
beforeEach(async () => void (alice = await server.register()));

const answerWith = (...refused) => peer.on("invite", () => Promise.reject(refusal(...refused)));
const newChat = () => alice.createRoom({ invite: [peer.user], is_direct: true });
const memberPath = (roomId) => path`/rooms/${roomId}/state/m.room.member/${peer.user}`;
const jobsOf = (roomId) =>
  queryDatabase(server, "SELECT FROM jobs WHERE key = $1", [`${roomId} ${peer.user}`]);
const settled = (roomId) => eventually(async () => expect(await jobsOf(roomId)).toEqual([]));

test.each([
  ["is unreachable", () => peer.setReachable(false)],
  ["fails", () => answerWith(500)],
  ["is rate-limiting", () => answerWith(429, "M_LIMIT_EXCEEDED")],
])("a new room's invite reaches a server that %s, once it recovers", async (_how, fail) => {
  fail();
  const roomId = await newChat();
  peer.setReachable(true);
  peer.reset();
  await membershipBecomes(alice, roomId, { userId: peer.user }, "invite");
  expect(await alice.get(memberPath(roomId))).toEqual({ membership: "invite", is_direct: true });
  await settled(roomId);
});

test("the invite is stored before it is first sent, and is not sent again once it is taken or refused", async () => {
  for (const answer of [(usual) => usual(), () => Promise.reject(refusal(403, "M_FORBIDDEN"))]) {
    let waiting;
    peer.on("invite", async ({ params }, usual) => {
      waiting = await jobsOf(params[0]);
      return answer(usual);
    });
    const roomId = await newChat();
    expect([waiting.length, (await jobsOf(roomId)).length]).toEqual([1, 0]);
  }
});

test.each([
  ["the server refuses it", () => answerWith(403, "M_FORBIDDEN")],
  ["its sender has left", (roomId) => alice.leave(roomId)],
  [
    "its sender is suspended",
    async () => {
      const admin = await registerAdmin(server);
      await admin.put(path`/_matrix/client/v1/admin/suspend/${alice.userId}`, { suspended: true });
    },
  ],
  [
    "the user has been dealt with another way",
    async (roomId) => {
      for (const action of ["ban", "unban"])
        await alice.post(path`/rooms/${roomId}/${action}`, { user_id: peer.user });
    },
  ],
  [
    "it is a day old",
    (roomId) => {
      const age = `UPDATE jobs SET payload = (payload::jsonb || '{"since": 0}')::text WHERE key = $1 AND lease IS NULL RETURNING 1`;
      return eventually(
        async () => (await queryDatabase(server, age, [`${roomId} ${peer.user}`])).length > 0,
      );
    },
  ],
])("the invite is given up when %s", async (_when, change) => {
  answerWith(500);
  const roomId = await newChat();
  expect(await jobsOf(roomId)).toHaveLength(1);
  await change(roomId);
  await settled(roomId);
});
