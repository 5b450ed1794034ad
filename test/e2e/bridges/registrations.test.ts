import { Registration } from "../../../packages/tenants/src/index.ts";
import { readOperatorFile } from "../../../packages/runtime/src/index.ts";
import { insula } from "../../support/command.ts";
import { useServer } from "../../support/index.ts";
import { temporaryFiles } from "../../support/temporary-files.ts";

const server = useServer();
const write = temporaryFiles();

/** With keys for other servers, an empty list as Go writes it, and a sender's name made of random letters. */
const GENERATED = String.raw`id: chat
url: http://127.0.0.1:9
as_token: chatAsToken
hs_token: chatHsToken
sender_localpart: Zq7LmXw2
rate_limited: false
namespaces:
    users:
        - regex: ^@chat_.*:localhost\:\d+$
          exclusive: true
          group_id: "+chat:localhost"
    aliases: null
de.sorunome.msc2409.push_ephemeral: true
push_ephemeral: true
receive_ephemeral: true
io.element.msc4190: true
`;

const run = (...args) => insula(["tenant", ...args], { env: server.deployment.env });
const whoami = () => server.request("GET", "/account/whoami", { token: "chatAsToken" });

test("a generated file is added and removed while the server runs, which keeps its other settings", async () => {
  expect(await run("add-bridge", server.name, write("chat.yaml", GENERATED))).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect((await whoami()).body.user_id).toBe(`@Zq7LmXw2:${server.name}`);
  await expect(server.register("chat_person")).rejects.toThrow("M_EXCLUSIVE");

  expect(await run("remove-bridge", server.name, "chat")).toMatchObject({
    status: 0,
    stdout: "Removed chat\n",
  });
  expect(await whoami()).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await server.register("chat_person")).userId).toBe(`@chat_person:${server.name}`);
}, 60_000);

test("a tenant file names registration files beside it, and two with one token are refused", async () => {
  write("bridges/chat.yaml", GENERATED);
  write("bridges/twin.yaml", GENERATED.replace("id: chat", "id: twin"));
  const tenant = `server_name: ${server.name}\nhosts: ["${new URL(server.url).host}"]\napplication_services:\n  - bridges/chat.yaml\n`;
  const refused = await run("apply", write("twins.yaml", `${tenant}  - bridges/twin.yaml\n`));
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line 5: application_services\[1\].as_token: another/),
  });
  expect(await run("apply", write("tenant.yaml", tenant))).toMatchObject({ status: 0 });
  expect((await whoami()).status).toBe(200);
}, 60_000);

test.each([
  ["rate_limited", "rate_limted", "line 6: unknown key rate_limted; did you mean rate_limited?"],
  ["exclusive", "exlusive", "line 10: unknown key namespaces.users[0].exlusive; did you mean exclusive?"],
  ["^@chat_", "^@(?!bot)chat_", "look-around and back-references are not supported"],
  ["^@chat_", "x)|(@chat_", "line 9: namespaces.users[0].regex: error parsing regexp"],
  ["http://127.0.0.1:9", "localhost:9", "line 2: url"],
  ["Zq7LmXw2", '"@bot:localhost"', "line 5: sender_localpart: must be a user name"],
  [
    "push_ephemeral: true\nrec",
    "push_ephemeral: true\nip_range_whitelist: [10.0.0.0/8]\nrec",
    "is not supported",
  ],
])("a file with %j changed to %j is refused, and the cause is named", async (right, wrong, message) => {
  await expect(
    readOperatorFile(write("wrong.yaml", GENERATED.replace(right, wrong)), Registration),
  ).rejects.toThrow(message);
});
