// Inviting someone by email, from end to end, with matrix-js-sdk on both sides.
import { submitForm } from "./accounts.ts";
import { eventually } from "./eventually.ts";
import { newAddress } from "./identity.ts";
import { clientFor, sdk, startSyncing } from "./matrix-js-sdk.ts";
import { arrival, membershipBecomes } from "./rooms.ts";

/** The tenant that is `service` needs `identity: { web_client_url }`. */
export function invitationStory({ inviting, invited, service, mail }) {
  const clients = [];
  afterEach(() => clients.splice(0).forEach((client) => client.stopClient()));

  async function clientOf(user) {
    const client = clientFor(user, {
      idBaseUrl: service.tlsUrl,
      // The SDK would not trust the test certificate.
      fetchFn: (url, options) => fetch(String(url).replace(service.tlsUrl, service.url), options),
      identityServer: { getAccessToken: async () => token },
    });
    const { token } = await client.registerWithIdentityServer(await client.getOpenIdToken());
    clients.push(client);
    return Object.assign(client, { identityToken: token });
  }

  async function invitation() {
    const ann = await inviting.register();
    const host = await clientOf(ann);
    await host.setDisplayName("Ann");
    const { room_id: roomId } = await host.createRoom({ name: "Choir", preset: sdk.Preset.PrivateChat });
    const address = newAddress();
    await host.inviteByEmail(roomId, address);
    expect(mail.to(address).map(({ subject }) => subject)).toEqual([
      `Ann (${ann.userId}) has invited you to the room “Choir”`,
    ]);
    return { ann, host, roomId, address };
  }

  async function expectToTalk({ ann, host, roomId }, bob, guest) {
    const { event_id: eventId } = await guest.sendTextMessage(roomId, "Hello");
    expect((await arrival(ann, roomId, eventId)).sender).toBe(bob.userId);
    const { chunk } = await host.createMessagesRequest(roomId, null, 20, sdk.Direction.Backward);
    const invite = chunk.find(({ content }) => content.membership === "invite");
    expect(invite).toMatchObject({
      sender: ann.userId,
      state_key: bob.userId,
      content: { third_party_invite: { display_name: "s...@e...", signed: { mxid: bob.userId } } },
    });
  }

  test("someone who signs up and binds the address finds the invitation waiting, and can unbind", async () => {
    const story = await invitation();
    const { ann, host, roomId, address } = story;
    const bob = await invited.register();
    const guest = await startSyncing(await clientOf(bob));
    const { sid } = await guest.requestEmailToken(address, "secret", 1, undefined, guest.identityToken);
    await submitForm(service, mail.lastLinkTo(address));
    const credentials = { id_server: guest.getIdentityServerUrl(true), id_access_token: guest.identityToken };
    await guest.bindThreePid({ sid, client_secret: "secret", ...credentials });

    await eventually(() => expect(guest.getRoom(roomId)?.getMyMembership()).toBe("invite"));
    expect(guest.getRoom(roomId).name).toBe("Choir");
    // The invited server signs an invite, and so knows of it, before the inviting one puts it in the room.
    await membershipBecomes(ann, roomId, bob, "invite");
    await guest.joinRoom(roomId);
    await expectToTalk(story, bob, guest);

    // The address is known now, so the next invite is an ordinary one.
    const emails = mail.to(address).length;
    const invite_3pid = [{ ...credentials, id_access_token: host.identityToken, medium: "email", address }];
    const second = await host.createRoom({ invite_3pid });
    await eventually(() => expect(guest.getRoom(second.room_id)?.getMyMembership()).toBe("invite"));
    expect(mail.to(address)).toHaveLength(emails);

    expect(await host.lookupThreePid("email", address, host.identityToken)).toMatchObject({
      mxid: bob.userId,
    });
    expect(await guest.unbindThreePid("email", address)).toEqual({ id_server_unbind_result: "success" });
    expect(await host.lookupThreePid("email", address, host.identityToken)).toEqual({});
  });

  test("someone who follows the email's link to a web client joins with no binding", async () => {
    const story = await invitation();
    const page = await service.ok("GET", mail.lastLinkTo(story.address).replace(service.url, ""));
    const link = new URL(/class="button secondary" href="([^"]+)"/.exec(page)[1].replaceAll("&#38;", "&"));
    const [route, query] = link.hash.split("?");
    expect(decodeURIComponent(route)).toBe(`#/room/${story.roomId}`);

    const bob = await invited.register();
    const guest = await clientOf(bob);
    await guest.joinRoom(story.roomId, { inviteSignUrl: new URLSearchParams(query).get("signurl") });
    await expectToTalk(story, bob, guest);
  });
}
