import { badJson, type EventId, type EventTemplate, isEventId, type RoomId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { checkCanonicalAlias } from "../aliases/canonical.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { memberEvent } from "../membership/member-event.ts";
import { checkMemberEvent, setMemberState } from "../membership/member-state.ts";
import type { AppendOptions, RoomDraft } from "../write/draft.ts";
import { writeOnce } from "../write/send.ts";
import { writeRoom } from "../write/writer.ts";
import { appendState } from "./append-state.ts";
import { checkListedUsers, checkStateContent } from "./state-content.ts";

/** Sends a message event as a client wrote it. */
export async function sendMessage(
  tenant: Tenant,
  roomId: RoomId,
  template: Omit<EventTemplate, "stateKey">,
  options: AppendOptions = {},
): Promise<EventId> {
  const event = asMessage(template);
  const append = (draft: RoomDraft): Promise<StoredEvent> => draft.append(event, options);
  if (options.transaction !== undefined) return writeOnce(tenant, roomId, options.transaction, append);
  return (await writeRoom(tenant, roomId, append)).eventId;
}

function asMessage(template: EventTemplate): EventTemplate {
  checkListedUsers(template);
  return template.type === "m.room.redaction" ? asRedaction(template) : template;
}

/** A client names the target in the content, wherever the room's version keeps it. */
function asRedaction(template: EventTemplate): EventTemplate {
  const { redacts, ...content } = template.content;
  if (!isEventId(redacts)) throw badJson('A redaction needs an event ID in "redacts"');
  return { ...template, content, redacts };
}

/** Sends a state event as a client wrote it. One that repeats the current state gives that event's id. */
export async function sendState(
  tenant: Tenant,
  roomId: RoomId,
  template: EventTemplate & { readonly stateKey: string },
  { timestamp }: Pick<AppendOptions, "timestamp"> = {},
): Promise<EventId> {
  if (template.type === "m.room.member") return setMemberState(tenant, roomId, template, timestamp);
  if (template.type === "m.room.canonical_alias") await checkCanonicalAlias(tenant, roomId, template);
  return writeRoom(tenant, roomId, async (draft) => {
    await checkStateContent(draft, template);
    return (await appendState(draft, template, timestamp)).eventId;
  });
}

/**
 * Makes the checks of `sendMessage` or `sendState`, for a caller that runs the write itself. It makes no
 * handshake with another server, so a member event must be one that needs none.
 */
export async function prepareAppend(
  tenant: Tenant,
  roomId: RoomId,
  template: EventTemplate,
): Promise<(draft: RoomDraft, options: AppendOptions) => Promise<StoredEvent>> {
  const { type, stateKey } = template;
  if (stateKey === undefined) {
    const event = asMessage(template);
    return (draft, options) => draft.append(event, options);
  }
  if (type === "m.room.member") {
    const { sender, target, content } = await checkMemberEvent(tenant, template);
    return (draft, options) => draft.append(memberEvent(sender, target, content), options);
  }
  if (type === "m.room.canonical_alias") await checkCanonicalAlias(tenant, roomId, template);
  return async (draft, options) => {
    await checkStateContent(draft, template);
    return draft.append(template, options);
  };
}
