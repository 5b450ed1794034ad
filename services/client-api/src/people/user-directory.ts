import { getProfiles } from "@insula/accounts/profiles";
import { endpoint } from "@insula/http";
import { boundedString, stringAt } from "@insula/protocol";
import { eventsByNid } from "@insula/rooms";
import { z } from "zod";
import { findPeople } from "./find-people.ts";

const MAX_RESULTS = 100;

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3user_directorysearch */
export const searchDirectory = endpoint({
  method: "POST",
  path: "/user_directory/search",
  auth: "user",
  rateLimit: "lookup",
  evenIf: "suspended",
  body: z.object({ search_term: boundedString(1024), limit: z.int().nonnegative().nullish() }),
  async handle({ tenant, requester, body }) {
    const limit = Math.min(body.limit ?? 10, MAX_RESULTS);
    const found = await findPeople(tenant, requester.userId, body.search_term, limit + 1);
    const shown = found.slice(0, limit);
    const [profiles, memberEvents] = await Promise.all([
      getProfiles(
        tenant,
        shown.flatMap(({ userId, eventNid }) => (eventNid === null ? [userId] : [])),
      ),
      eventsByNid(
        tenant,
        shown.flatMap(({ eventNid }) => eventNid ?? []),
      ),
    ]);
    const results = shown.map(({ userId, eventNid }) => {
      const profile = eventNid === null ? profiles.get(userId) : memberEvents.get(eventNid)?.pdu.content;
      const avatar = stringAt(profile, "avatar_url");
      return {
        user_id: userId,
        display_name: stringAt(profile, "displayname"),
        avatar_url: avatar?.startsWith("mxc://") ? avatar : undefined,
      };
    });
    return { results, limited: found.length > limit };
  },
});
