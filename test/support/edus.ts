// What passes between servers besides events, as clients and a scripted peer see it.
import { randomUUID } from "node:crypto";
import { eventually } from "./eventually.ts";
import { path } from "./http.ts";
import { membershipBecomes } from "./rooms.ts";

/** A new user of each server, in one public room of the first, each with a sync token from after the join. */
export async function roomAcross(home, other, options = {}) {
  const [host, guest] = [await home.register(), await other.register()];
  const roomId = await host.createRoom({ preset: "public_chat", ...options });
  await guest.join(roomId, [home.name]);
  await membershipBecomes(host, roomId, guest, "join");
  for (const user of [host, guest])
    await user.syncUntil((sync) => sync.rooms?.join?.[roomId], { timeout: 0 });
  return { host, guest, roomId };
}

export function ephemeralOf(sync, roomId, type) {
  const events = sync.rooms?.join?.[roomId]?.ephemeral?.events ?? [];
  return events.find((event) => event.type === type)?.content;
}

export function setTyping(user, roomId, typing, timeout = 30_000) {
  return user.put(path`/rooms/${roomId}/typing/${user.userId}`, { typing, timeout });
}

export function expectTyping(user, roomId, typists) {
  const wanted = typists.map(({ userId }) => userId).join();
  return user.syncUntil((sync) => ephemeralOf(sync, roomId, "m.typing")?.user_ids.join() === wanted);
}

export function seesDevicesChange(user, { userId }) {
  return user.syncUntil((sync) => sync.device_lists?.changed?.includes(userId));
}

export function expectStatus(user, { userId }, status) {
  return user.syncUntil((sync) =>
    sync.presence?.events.some(({ sender, content }) => sender === userId && content.status_msg === status),
  );
}

export function sendToDevice(user, { userId, deviceId }, content) {
  return user.put(`/sendToDevice/m.test/${randomUUID()}`, {
    messages: { [userId]: { [deviceId]: content } },
  });
}

/** Syncs until that many to-device messages have come, and gives all that did. */
export async function toDeviceMessages(user, count) {
  const messages = [];
  await user.syncUntil((sync) => messages.push(...(sync.to_device?.events ?? [])) >= count);
  return messages;
}

/** Each EDU is given as `[type, content]`. */
export function sendEdus(peer, server, ...edus) {
  return peer.send(server, [], { edus: edus.map(([edu_type, content]) => ({ edu_type, content })) });
}

/** The content of each EDU of that type that the peer has acknowledged, and whose JSON holds `text`. */
export function edusAt(peer, type, text = "") {
  return peer.transactions
    .flatMap(({ edus = [] }) => edus)
    .filter(({ edu_type, content }) => edu_type === type && JSON.stringify(content).includes(text))
    .map(({ content }) => content);
}

/** Waits for one such EDU, and gives the latest. */
export function eduAt(peer, type, text) {
  return eventually(() => edusAt(peer, type, text).at(-1) ?? false);
}

/** Once a message of the user's has reached a server, so has all that was owed to it for what came before. */
export async function caughtUp(user, target) {
  const mark = randomUUID();
  await sendToDevice(user, { userId: target.user, deviceId: "D" }, { mark });
  await eduAt(target, "m.direct_to_device", mark);
}
