import type { User } from "@insula/accounts";
import { deleteDevices, type Device, findDevice, listDevices } from "@insula/accounts/devices";
import type { Reply } from "@insula/http";
import { type Html, html, page, type Visit } from "@insula/http/pages";
import { notFound } from "@insula/protocol";
import { requireClient } from "../oauth/clients.ts";
import { findOAuthSession } from "../oauth/sessions.ts";
import { formAs } from "../web-sign-in/signed-in.ts";
import { type AccountQuery, ACTION, BACK, linkTo } from "./action.ts";

const ALL_DEVICES = html`<p>${linkTo({ action: ACTION.devices }, "All your devices")}</p>`;

export async function showDevices({ tenant }: Visit, { userId }: User): Promise<Reply> {
  const devices = (await listDevices(tenant, userId)).toSorted(
    (a, b) => (b.lastSeenAt ?? 0) - (a.lastSeenAt ?? 0),
  );
  const items = devices.map(
    (device) =>
      html`<li>
        <p>
          ${linkTo({ action: ACTION.device, device_id: device.deviceId }, nameOf(device))}<br />
          Last active: ${lastActive(device)}
        </p>
      </li>`,
  );
  return page(tenant, {
    title: "Your devices",
    body: html`${
      items.length === 0
        ? html`<p>No device is signed in.</p>`
        : html`<ul>
            ${items}
          </ul>`
    }
    ${BACK}`,
  });
}

export async function showDevice(visit: Visit, user: User, { device_id: id }: AccountQuery): Promise<Reply> {
  if (id === undefined) return showDevices(visit, user);
  const device = await requireDevice(visit, user, id);
  return page(visit.tenant, {
    title: nameOf(device),
    body: html`${await details(visit, user, device)}
    ${linkTo({ action: ACTION.deleteDevice, device_id: id }, "Sign this device out", "button danger")}
    ${ALL_DEVICES}`,
  });
}

export async function deleteDevice(
  visit: Visit,
  user: User,
  { device_id: id }: AccountQuery,
): Promise<Reply> {
  const { tenant, posted } = visit;
  if (id === undefined) return showDevices(visit, user);
  const device = await requireDevice(visit, user, id);
  if (posted !== undefined) {
    await deleteDevices(tenant, user.userId, { only: [id] });
    return page(tenant, { title: "The device is signed out", body: ALL_DEVICES });
  }
  return page(tenant, {
    title: `Sign out ${nameOf(device)}?`,
    body: html`${await details(visit, user, device)}
      <p>If it is your only device and you have no key backup, you will lose your encrypted messages.</p>
      ${formAs(visit, user, html`<button class="danger">Sign it out</button>`)} ${ALL_DEVICES}`,
  });
}

async function requireDevice({ tenant }: Visit, { userId }: User, deviceId: string): Promise<Device> {
  const device = await findDevice(tenant, userId, deviceId);
  if (device === undefined) throw notFound(`${userId} has no such device. It may be signed out already.`);
  return device;
}

async function details({ tenant }: Visit, { userId }: User, device: Device): Promise<Html> {
  const session = await findOAuthSession(tenant, userId, device.deviceId);
  const client = session && (await requireClient(tenant, session.clientId));
  const facts = Object.entries({
    "Device ID": device.deviceId,
    "App from": client && new URL(client.client_uri).hostname,
    "Last active": lastActive(device),
    "Last address": device.lastSeenAddress,
    Software: device.lastSeenAgent,
  });
  return html`<dl>
    ${facts.map(
      ([name, value]) =>
        !!value &&
        html`<dt><b>${name}</b></dt>
          <dd>${value}</dd>`,
    )}
  </dl>`;
}

function nameOf({ displayName, deviceId }: Device): string {
  return displayName?.trim() || deviceId;
}

function lastActive({ lastSeenAt }: Device): string {
  return lastSeenAt === null
    ? "never"
    : `${new Date(lastSeenAt).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}
