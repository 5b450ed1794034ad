import { registerAdmin, SHARED_SECRET, tryLogin } from "../../support/accounts.ts";
import { queryDatabase } from "../../support/database.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { operatorOf } from "../../support/operator.ts";

const CONTACT = "mailto:help@host.test";

async function setQuotas(server, quotas) {
  const operator = operatorOf(server.deployment);
  const { hosts, settings } = await operator.get(`/tenants/${server.name}`);
  await operator.put(`/tenants/${server.name}`, {
    ...settings,
    hosts,
    quotas: { admin_contact: CONTACT, ...quotas },
  });
}

function tryRegistering(server, username) {
  return server.request("POST", "/register", { body: { username, auth: { type: "m.login.dummy" } } });
}

function expectOverQuota(reply, limit_type) {
  expect(reply).toBeError(403, "M_RESOURCE_LIMIT_EXCEEDED");
  expect(reply.body).toMatchObject({ admin_contact: CONTACT, limit_type });
}

async function joinNoticeRoom(user) {
  const { rooms } = await user.syncUntil((sync) => Object.keys(sync.rooms?.invite ?? {}).length > 0);
  return user.join(Object.keys(rooms.invite)[0]);
}

async function pinnedNotices(user, roomId) {
  const { pinned } = await user.get(path`/rooms/${roomId}/state/m.room.pinned_events`);
  return Promise.all(pinned.map(async (id) => (await user.get(path`/rooms/${roomId}/event/${id}`)).content));
}

describe("the quota on users", () => {
  const server = useServer({ registration_shared_secret: SHARED_SECRET, guest_access: true });

  test("holds against a rush, tells the administrators, and leaves guests and the notices' sender out", async () => {
    const admin = await registerAdmin(server);
    await setQuotas(server, { users: 3 });
    const replies = await Promise.all(Array.from({ length: 8 }, (_, n) => tryRegistering(server, `u${n}`)));
    const refused = replies.filter(({ status }) => status !== 200);
    expect(refused).toHaveLength(6);
    for (const reply of refused) expectOverQuota(reply, "users");
    await server.ok("POST", "/register", { query: { kind: "guest" }, body: {} });

    const roomId = await joinNoticeRoom(admin);
    const notice = { msgtype: "m.server_notice", limit_type: "users", admin_contact: CONTACT };
    await eventually(async () => expect(await pinnedNotices(admin, roomId)).toMatchObject([notice]));

    await setQuotas(server, { users: 4 });
    await eventually(async () => expect(await pinnedNotices(admin, roomId)).toEqual([]));
    expect((await tryRegistering(server, "last")).status).toBe(200);
  });
});

describe("the quota on monthly active users", () => {
  const server = useServer({
    registration_shared_secret: SHARED_SECRET,
    quotas: { monthly_active_users: 9 },
  });

  test("keeps out those who were not active, who may still read the notice, but not administrators", async () => {
    const [regular, returner, admin] = [
      await server.register(),
      await server.register(),
      await registerAdmin(server),
    ];
    const roomId = await returner.createRoom({ preset: "public_chat" });
    await queryDatabase(server, "UPDATE active_days SET day = day - 30 WHERE user_id = ANY ($1)", [
      [returner.userId, admin.userId],
    ]);
    await setQuotas(server, { monthly_active_users: 1 });

    const send = () =>
      returner.request("POST", path`/rooms/${roomId}/invite`, { body: { user_id: admin.userId } });
    expectOverQuota(await send(), "monthly_active_user");
    expectOverQuota(await tryLogin(server, returner.userId, returner.password), "monthly_active_user");
    expectOverQuota(await tryRegistering(server, "newcomer"), "monthly_active_user");
    await regular.join(roomId);
    await admin.login();

    const notices = await joinNoticeRoom(returner);
    const notice = {
      server_notice_type: "m.server_notice.usage_limit_reached",
      limit_type: "monthly_active_user",
    };
    await eventually(async () => expect(await pinnedNotices(returner, notices)).toMatchObject([notice]));

    await setQuotas(server, {});
    expect((await send()).status).toBe(200);
    await eventually(async () => expect(await pinnedNotices(returner, notices)).toEqual([]));
  });
});
