// What the members' push rules made of an event, as it is stored in the event's row.
import {
  arrayAt,
  type Json,
  JsonObjectSchema,
  NO_ACTIONS,
  parseJson,
  tweaksOf,
  type UserId,
} from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { z } from "zod";
import type { RoomDraft } from "../write/draft.ts";

/** More users than this are stored once as a group, and named in each verdict by its digest. */
const MAX_LISTED = 8;

export interface Group {
  /** How a verdict names them, as JSON: a list, or a digest. */
  readonly text: string;
  /** Until it is known to be stored. */
  unsaved: { readonly digest: string; readonly userIds: readonly UserId[] } | undefined;
}

export function groupOf(members: readonly UserId[]): Group {
  const userIds = members.toSorted();
  const text = JSON.stringify(userIds);
  if (userIds.length <= MAX_LISTED) return { text, unsaved: undefined };
  const digest = hashToken(text).toString("base64url", 0, 16);
  return { text: JSON.stringify(digest), unsaved: { digest, userIds } };
}

/** The first exception that names a member holds for them. Gives undefined if no one is notified. */
export function writeVerdict(
  draft: RoomDraft,
  usual: string,
  exceptions: readonly (readonly [actions: string, group: Group])[],
): string | undefined {
  if (usual === NO_ACTIONS && exceptions.every(([actions]) => actions === NO_ACTIONS)) return undefined;
  for (const [, group] of exceptions) {
    if (group.unsaved === undefined) continue;
    draft.statements.push(sql`
      INSERT INTO verdict_groups (tenant_id, room_nid, digest, user_ids)
      VALUES ($tenant, ${draft.room.nid}, ${group.unsaved.digest}, ${group.unsaved.userIds}) ON CONFLICT DO NOTHING`);
    draft.afterCommit.push(() => (group.unsaved = undefined));
  }
  if (exceptions.length === 0) return `{"actions":${usual}}`;
  const except = exceptions.map(([actions, { text }]) => `{"actions":${actions},"for":${text}}`);
  return `{"actions":${usual},"except":[${except.join()}]}`;
}

export interface Alert {
  readonly actions: readonly Json[];
  readonly isHighlight: boolean;
}

/** It says nothing of who was in the room, or who sent the event: readers check both. */
export interface Verdict {
  readonly usual: Alert | undefined;
  readonly exceptions: readonly { readonly users: ReadonlySet<string>; readonly alert: Alert | undefined }[];
}

export function alertFor(verdict: Verdict | undefined, userId: string): Alert | undefined {
  const exception = verdict?.exceptions.find(({ users }) => users.has(userId));
  return exception === undefined ? verdict?.usual : exception.alert;
}

const groups = localCache<ReadonlySet<string>>({ share: 0.03, sizeOf: ({ size }) => 80 * size });
const verdicts = localCache<Verdict>({
  share: 0.03,
  sizeOf: ({ exceptions }) => exceptions.reduce((bytes, { users }) => bytes + 300 + 80 * users.size, 300),
});

const Named = z.union([z.string(), z.array(z.string())]);

/** By their text. Ordinary messages all have the same one, so this seldom costs anything. */
export function readVerdicts(
  tenant: Tenant,
  stored: readonly { readonly roomNid: number; readonly verdict?: string | null }[],
): Promise<Map<string, Verdict>> {
  const roomOf = new Map(stored.flatMap(({ roomNid, verdict }) => (verdict ? [[verdict, roomNid]] : [])));
  return verdicts(tenant).getMany(roomOf.keys(), async (texts) => {
    const parsed = texts.map(parseVerdict);
    const digests = new Map<string, number | undefined>();
    for (const { text, exceptions } of parsed) {
      for (const { named } of exceptions) if (typeof named === "string") digests.set(named, roomOf.get(text));
    }
    const found = await readGroups(tenant, digests);
    const usersOf = (named: string | string[]): ReadonlySet<string> =>
      typeof named === "string" ? (found.get(named) ?? new Set()) : new Set(named);
    return new Map(
      parsed.map(({ text, usual, exceptions }) => [
        text,
        { usual, exceptions: exceptions.map(({ named, alert }) => ({ users: usersOf(named), alert })) },
      ]),
    );
  });
}

function parseVerdict(text: string): {
  text: string;
  usual: Alert | undefined;
  exceptions: { named: string | string[]; alert: Alert | undefined }[];
} {
  const verdict = JsonObjectSchema.parse(parseJson(text, { maxDepth: Infinity }));
  const exceptions = arrayAt(verdict, "except")
    .map((exception) => JsonObjectSchema.parse(exception))
    .map((exception) => ({
      named: Named.parse(exception.for),
      alert: alertOf(arrayAt(exception, "actions")),
    }));
  return { text, usual: alertOf(arrayAt(verdict, "actions")), exceptions };
}

function alertOf(actions: readonly Json[]): Alert | undefined {
  return actions.length === 0 ? undefined : { actions, isHighlight: tweaksOf(actions).highlight === true };
}

function readGroups(
  tenant: Tenant,
  roomOf: ReadonlyMap<string, number | undefined>,
): Promise<Map<string, ReadonlySet<string>>> {
  return groups(tenant).getMany(roomOf.keys(), async (digests) => {
    const rows = await tenant.db.rows(sql<{ digest: string; user_ids: string[] }>`
      SELECT digest, user_ids
      FROM unnest(${digests.map((digest) => roomOf.get(digest))}::bigint[], ${digests}::text[]) wanted (room_nid, digest)
        JOIN verdict_groups USING (room_nid, digest)
      WHERE tenant_id = $tenant`);
    return new Map(rows.map(({ digest, user_ids }) => [digest, new Set(user_ids)]));
  });
}
