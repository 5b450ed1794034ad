import { useMailServer } from "../support/gateways.ts";
import { Homeserver } from "../support/homeserver.ts";
import { identityAccount, newAddress } from "../support/identity.ts";
import { path, useServer } from "../support/index.ts";
import { invitationStory } from "../support/invitation-story.ts";
import { membershipBecomes } from "../support/rooms.ts";
import { startSynapse } from "../support/synapse.ts";

const mail = useMailServer();
const insula = useServer(() => ({
  email: mail.settings,
  identity: { web_client_url: "https://chat.example.org" },
}));
const synapse = new Homeserver();

beforeAll(
  () => startSynapse({ use_insecure_ssl_client_just_for_testing_do_not_use: true }, synapse),
  200_000,
);
afterAll(() => synapse.stop?.(), 60_000);

describe.each([
  ["Insula", "Synapse", insula, synapse],
  ["Synapse", "Insula", synapse, insula],
])("when a user of %s invites one of %s by email", (_from, _to, inviting, invited) => {
  invitationStory({ inviting, invited, service: insula, mail });

  // Synapse then makes the invite itself, in the name of a user who is not its own.
  test("it works when the invited server is in the room already", async () => {
    const [ann, member, bob] = [
      await inviting.register(),
      await invited.register(),
      await invited.register(),
    ];
    const roomId = await ann.createRoom({ preset: "private_chat" });
    await ann.invite(roomId, member);
    await member.join(roomId);
    const address = newAddress();
    expect((await (await identityAccount(insula, ann, mail)).invite(roomId, address)).status).toBe(200);
    const marker = await ann.say(roomId, "sent");
    await member.syncUntil((sync) => JSON.stringify(sync).includes(marker));

    await (await identityAccount(insula, bob, mail)).bind(address);
    await membershipBecomes(ann, roomId, bob, "invite");
    await membershipBecomes(member, roomId, bob, "invite");
    await bob.post(path`/rooms/${roomId}/join`);
    await membershipBecomes(ann, roomId, bob, "join");
  });
});
