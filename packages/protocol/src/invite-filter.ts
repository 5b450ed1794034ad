// https://github.com/matrix-org/matrix-spec-proposals/pull/4155
import { tooLarge } from "./errors.ts";
import { matchesGlob } from "./glob.ts";
import { domainOf } from "./identifiers/ids.ts";
import { parseServerName } from "./identifiers/server-name.ts";
import { byteLength } from "./json/schemas.ts";
import type { Json, JsonObject } from "./json/values.ts";

export const INVITE_FILTER = "org.matrix.msc4155.invite_permission_config";

/** An ignored invite is stored and hidden, so its sender learns nothing. A blocked one is refused. */
export type InviteAction = "allow" | "ignore" | "block";

/** In order of precedence. */
const LISTS = [
  { key: "allowed_users", action: "allow", ofServers: false },
  { key: "ignored_users", action: "ignore", ofServers: false },
  { key: "blocked_users", action: "block", ofServers: false },
  { key: "allowed_servers", action: "allow", ofServers: true },
  { key: "ignored_servers", action: "ignore", ofServers: true },
  { key: "blocked_servers", action: "block", ofServers: true },
] as const;

/** Each is tried on an invite's sender. Exact names are looked up, and so need no limit. */
const MAX_GLOBS = 200;
const MAX_GLOB_BYTES = 255;

interface Rule {
  readonly action: InviteAction;
  readonly ofServers: boolean;
  readonly names: ReadonlySet<string>;
  readonly globs: readonly string[];
}

export type InviteFilter = readonly Rule[];

const hasWildcard = (entry: string): boolean => entry.includes("*") || entry.includes("?");

function isStrings(value: Json): value is string[] {
  return Array.isArray(value) && value.every((entry) => typeof entry === "string");
}

/** Content that is invalid in any part has no rules at all. */
function rulesIn(content: JsonObject): Rule[] {
  const rules: Rule[] = [];
  for (const { key, action, ofServers } of LISTS) {
    const listed = content[key];
    if (listed === undefined) continue;
    if (!isStrings(listed)) return [];
    const entries = ofServers ? listed.map((entry) => entry.toLowerCase()) : listed;
    const names = new Set(entries.filter((entry) => !hasWildcard(entry)));
    rules.push({ action, ofServers, names, globs: entries.filter(hasWildcard) });
  }
  return rules;
}

export function parseInviteFilter(content: JsonObject): InviteFilter {
  return content.enabled === undefined || content.enabled === true ? rulesIn(content) : [];
}

export function checkInviteFilterSize(content: JsonObject): void {
  const globs = rulesIn(content).flatMap((rule) => rule.globs);
  if (globs.length > MAX_GLOBS || globs.some((glob) => byteLength(glob) > MAX_GLOB_BYTES)) {
    throw tooLarge(
      `An invite filter may have at most ${MAX_GLOBS} entries with wildcards, of ${MAX_GLOB_BYTES} bytes each`,
    );
  }
}

/** Servers are matched as in an ACL: in any letter case, and without their port. */
export function filterInvite(filter: InviteFilter, sender: string): InviteAction {
  const server = domainOf(sender);
  const host = server === undefined ? "" : parseServerName(server).host.toLowerCase();
  const rule = filter.find(({ ofServers, names, globs }) => {
    const subject = ofServers ? host : sender;
    return names.has(subject) || globs.some((glob) => matchesGlob(glob, subject));
  });
  return rule?.action ?? "allow";
}
