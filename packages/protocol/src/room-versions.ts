import { MatrixError } from "./errors.ts";

/** What survives a redaction. */
export interface RedactionRules {
  keys: ReadonlySet<string>;
  /** Content keys, by event type. */
  content: ReadonlyMap<string, readonly string[] | "all">;
  /** Whether a member event keeps `third_party_invite.signed`. */
  signedThirdPartyInvite: boolean;
}

/** https://spec.matrix.org/v1.19/rooms/ */
export interface RoomVersion {
  id: string;
  stability: "stable" | "unstable";
  /** The sender chooses an `event_id`, and events cite one another as pairs of id and hash. */
  eventIdInEvent: boolean;
  urlSafeEventIds: boolean;
  /** The room id is the create event's id, so that event has no `room_id` and is never an auth event. */
  roomIdFromCreateEvent: boolean;
  /** Events hold only the numbers that canonical JSON allows. */
  strictJson: boolean;
  maxDepth: bigint;
  /** Servers once counted a type's or state key's characters, not its bytes. Such an event is rejected, not dropped. */
  holdsOverlongKeys: boolean;
  /** A state key may be a user id and a suffix. It belongs to that user, and to those who outrank them. */
  ownedState: boolean;
  /** A signature counts only if its key was still valid when the event was sent. */
  enforceKeyValidity: boolean;
  /** The creator is the create event's `content.creator` rather than its sender. */
  creatorInContent: boolean;
  /** Creators, of which there may be several, outrank every power level. */
  privilegedCreators: boolean;
  redactsInContent: boolean;
  /** `m.room.aliases` has an authorisation rule of its own. */
  aliasesAuthRule: boolean;
  /** `m.room.redaction` has an authorisation rule of its own. */
  redactionAuthRule: boolean;
  /** Changes to the `notifications` power levels are authorised like those to `events`. */
  guardedNotificationLevels: boolean;
  /** Power levels may not be strings. */
  integerPowerLevels: boolean;
  knocking: boolean;
  restrictedJoins: boolean;
  knockRestricted: boolean;
  stateResolution: "v1" | "v2" | "v2.1";
  redaction: RedactionRules;
}

const KEPT_KEYS = [
  "auth_events",
  "content",
  "depth",
  "event_id",
  "hashes",
  "origin_server_ts",
  "prev_events",
  "room_id",
  "sender",
  "signatures",
  "state_key",
  "type",
];
const KEPT_LEVELS = [
  "ban",
  "events",
  "events_default",
  "kick",
  "redact",
  "state_default",
  "users",
  "users_default",
];

function keeping(rules: RedactionRules, content: Record<string, readonly string[] | "all">): RedactionRules {
  return { ...rules, content: new Map([...rules.content, ...Object.entries(content)]) };
}

const v1: RoomVersion = {
  id: "1",
  stability: "stable",
  holdsOverlongKeys: true,
  ownedState: false,
  eventIdInEvent: true,
  urlSafeEventIds: false,
  roomIdFromCreateEvent: false,
  strictJson: false,
  maxDepth: 2n ** 63n - 1n,
  enforceKeyValidity: false,
  creatorInContent: true,
  privilegedCreators: false,
  redactsInContent: false,
  aliasesAuthRule: true,
  redactionAuthRule: true,
  guardedNotificationLevels: false,
  integerPowerLevels: false,
  knocking: false,
  restrictedJoins: false,
  knockRestricted: false,
  stateResolution: "v1",
  redaction: {
    keys: new Set([...KEPT_KEYS, "membership", "origin", "prev_state"]),
    content: new Map([
      ["m.room.aliases", ["aliases"]],
      ["m.room.create", ["creator"]],
      ["m.room.history_visibility", ["history_visibility"]],
      ["m.room.join_rules", ["join_rule"]],
      ["m.room.member", ["membership"]],
      ["m.room.power_levels", KEPT_LEVELS],
    ]),
    signedThirdPartyInvite: false,
  },
};
const v2: RoomVersion = { ...v1, id: "2", stateResolution: "v2" };
const v3: RoomVersion = { ...v2, id: "3", eventIdInEvent: false, redactionAuthRule: false };
const v4: RoomVersion = { ...v3, id: "4", urlSafeEventIds: true };
const v5: RoomVersion = { ...v4, id: "5", enforceKeyValidity: true };
const v6: RoomVersion = {
  ...v5,
  id: "6",
  strictJson: true,
  maxDepth: 2n ** 53n - 1n,
  aliasesAuthRule: false,
  guardedNotificationLevels: true,
  redaction: keeping(v5.redaction, { "m.room.aliases": [] }),
};
const v7: RoomVersion = { ...v6, id: "7", knocking: true };
const v8: RoomVersion = {
  ...v7,
  id: "8",
  restrictedJoins: true,
  redaction: keeping(v7.redaction, { "m.room.join_rules": ["join_rule", "allow"] }),
};
const v9: RoomVersion = {
  ...v8,
  id: "9",
  redaction: keeping(v8.redaction, { "m.room.member": ["membership", "join_authorised_via_users_server"] }),
};
const v10: RoomVersion = { ...v9, id: "10", knockRestricted: true, integerPowerLevels: true };
const v11: RoomVersion = {
  ...v10,
  id: "11",
  holdsOverlongKeys: false,
  creatorInContent: false,
  redactsInContent: true,
  redaction: {
    ...keeping(v10.redaction, {
      "m.room.create": "all",
      "m.room.power_levels": [...KEPT_LEVELS, "invite"],
      "m.room.redaction": ["redacts"],
    }),
    keys: new Set(KEPT_KEYS),
    signedThirdPartyInvite: true,
  },
};
const v12: RoomVersion = {
  ...v11,
  id: "12",
  roomIdFromCreateEvent: true,
  privilegedCreators: true,
  stateResolution: "v2.1",
};

/** https://github.com/matrix-org/matrix-spec-proposals/pull/3757 */
const msc3757 = [v10, v11].map((base): RoomVersion => ({
  ...base,
  id: `org.matrix.msc3757.${base.id}`,
  stability: "unstable",
  ownedState: true,
}));

export const ROOM_VERSIONS: ReadonlyMap<string, RoomVersion> = new Map(
  [v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, ...msc3757].map((version) => [version.id, version]),
);

export const DEFAULT_ROOM_VERSION: RoomVersion = v12;

export function requireRoomVersion(id: string): RoomVersion {
  const version = ROOM_VERSIONS.get(id);
  if (version !== undefined) return version;
  const supported = [...ROOM_VERSIONS.keys()].join(", ");
  throw new MatrixError(400, "M_UNSUPPORTED_ROOM_VERSION", `The supported room versions are ${supported}`);
}
