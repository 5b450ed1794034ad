import { dirname } from "node:path";
import { registerAdmin, SHARED_SECRET } from "../support/accounts.ts";
import { launch } from "../support/command.ts";
import { path, useServer } from "../support/index.ts";
import { temporaryFiles } from "../support/temporary-files.ts";

const server = useServer({ registration_shared_secret: SHARED_SECRET });
const write = temporaryFiles();
let admin;

beforeAll(async () => {
  admin = await registerAdmin(server);
});

/** Gives the last reply that it prints. */
async function synadm(...args) {
  const settings = {
    user: "admin",
    token: admin.token,
    base_url: server.url,
    homeserver: server.name,
    format: "json",
  };
  const config = write("synadm.yaml", JSON.stringify(settings));
  const command = ["synadm", "--batch", "--config-file", config, ...args];
  const { status, stdout, stderr } = await launch(command, { env: { HOME: dirname(config) } }).ended;
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

test("synadm creates and lists users", async () => {
  const userId = `@carol:${server.name}`;
  const password = "a long enough password";
  const options = [
    "--password",
    password,
    "--display-name",
    "Carol",
    "--threepid",
    "email",
    "carol@example.org",
  ];
  expect(await synadm("user", "modify", "carol", ...options)).toMatchObject({
    name: userId,
    threepids: [{ address: "carol@example.org" }],
  });
  expect((await server.login("carol", password)).userId).toBe(userId);
  expect(await synadm("user", "list")).toMatchObject({
    total: 2,
    users: [
      { name: admin.userId, admin: true },
      { name: userId, displayname: "Carol", admin: false },
    ],
  });
}, 60_000);

test("synadm lists a room and deletes it", async () => {
  const owner = await server.register();
  const roomId = await owner.createRoom({ preset: "public_chat", name: "Doomed" });
  await owner.say(roomId, "hello");
  expect((await synadm("room", "list")).rooms).toMatchObject([{ room_id: roomId, name: "Doomed" }]);

  expect((await synadm("room", "delete", roomId, "--block")).kicked_users).toEqual([owner.userId]);
  expect((await synadm("room", "list")).total_rooms).toBe(0);
  expect(await owner.get("/joined_rooms")).toEqual({ joined_rooms: [] });
  expect(await owner.request("POST", path`/join/${roomId}`, { body: {} })).toBeError(403, "M_FORBIDDEN");
}, 60_000);
