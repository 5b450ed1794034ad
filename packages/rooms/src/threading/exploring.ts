// https://github.com/matrix-org/matrix-spec-proposals/pull/2836, "Querying relationships over federation"
import { hash } from "node:crypto";
import { call } from "@insula/bus";
import { EventId, RoomId } from "@insula/protocol";
import { unlessUnavailable } from "@insula/tenants";
import { z } from "zod";
import { eventsById } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { joinedServers } from "../state/members.ts";
import { parentIdOf } from "./edges.ts";
import type { ThreadReader } from "./reader.ts";
import type { ThreadRequest } from "./request.ts";
import { type ThreadPage, walkThread } from "./walk.ts";

const Question = z.object({ roomId: RoomId, eventId: EventId, direction: z.enum(["up", "down"]) });
export type ThreadQuestion = z.output<typeof Question>;

/** The reply says whether any server answered. */
export const threadCall = call({
  name: "fetch-remote-thread",
  request: Question,
  reply: z.boolean(),
  timeoutMs: 30_000,
});

type Explorer = ThreadReader & { readonly room: Room };

/** `unexplored` is the number of children that has been claimed: a higher claim is worth another question. */
type Lead = Omit<ThreadQuestion, "roomId"> & { readonly unexplored?: number };

const MAX_ROUNDS = 3;
const LEADS_PER_ROUND = 5;
const ANSWERED_MS = 24 * 60 * 60_000;
const UNANSWERED_MS = 60_000;

/** Asks the room's other servers, unless they have been asked the same lately. Says whether one answered. */
export async function followLead(
  { tenant, room, view }: Explorer,
  { unexplored, ...lead }: Lead,
): Promise<boolean> {
  if (!view.seesAllHistory) return false;
  const servers = await joinedServers(tenant, room);
  if (!servers.has(tenant.serverName) || servers.size === 1) return false;
  const key = `thread:${hash("sha256", JSON.stringify([room.nid, lead.eventId, lead.direction, unexplored]), "base64url")}`;
  if ((await unlessUnavailable(tenant.cache.get(key))) !== undefined) return false;
  const answered =
    (await unlessUnavailable(tenant.bus.request(threadCall, { ...lead, roomId: room.roomId }))) === true;
  await unlessUnavailable(tenant.cache.set(key, "", answered ? ANSWERED_MS : UNANSWERED_MS));
  await tenant.catchUp();
  return answered;
}

/** Like `walkThread`, but it fetches the parents and children that the walk finds to be missing. */
export async function exploreThread(
  reader: Explorer,
  anchor: StoredEvent,
  request: ThreadRequest,
): Promise<ThreadPage> {
  for (let round = 0; ; round++) {
    const page = await walkThread(reader, anchor, request);
    if (round === MAX_ROUNDS) return page;
    const leads = await leadsFrom(reader, anchor, request, page);
    const answers = await Promise.all(
      leads.slice(0, LEADS_PER_ROUND).map((lead) => followLead(reader, lead)),
    );
    if (!answers.includes(true)) return page;
  }
}

/** Only what would lie inside the request's window is a lead. */
async function leadsFrom(
  reader: Explorer,
  anchor: StoredEvent,
  request: ThreadRequest,
  page: ThreadPage,
): Promise<Lead[]> {
  const isWithin = (depth: number): boolean => request.max_depth < 0 || depth <= request.max_depth;
  const depths = new Map([[anchor.eventId, 0]]);
  const leads: Lead[] = [];
  let [top, height] = [anchor, 0];
  for (const { event, unexplored } of page.events) {
    if (event.eventId === parentIdOf(top)) [top, height] = [event, height + 1];
    const above = depths.get(parentIdOf(event) ?? event.eventId);
    if (event !== anchor && above !== undefined) depths.set(event.eventId, above + 1);
    const depth = depths.get(event.eventId);
    if (unexplored === undefined || depth === undefined) continue;
    if ((request.direction === "down" && isWithin(depth + 1)) || (request.include_children && depth === 0)) {
      leads.push({ eventId: event.eventId, direction: "down", unexplored });
    }
  }

  const parentId = parentIdOf(top);
  const wantsParent =
    (request.direction === "up" && isWithin(height + 1)) || (request.include_parent && height === 0);
  if (parentId === undefined || !wantsParent || (await eventsById(reader.tenant, [parentId])).has(parentId))
    return leads;
  return [{ eventId: parentId, direction: "up" }, ...leads];
}
