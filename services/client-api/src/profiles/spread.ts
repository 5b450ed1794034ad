// https://spec.matrix.org/v1.19/client-server-api/#events-on-change-of-profile-information
import { setProfileField } from "@insula/accounts/profiles";
import { type Json, UserId } from "@insula/protocol";
import { roomsOfUser } from "@insula/rooms";
import { showProfile } from "@insula/rooms/membership";
import { announceJob, handleJob, jobKind, jobStatement, type Tenant } from "@insula/tenants";
import { z } from "zod";

const ROOMS_A_STEP = 20;

/** Its key is the user. It goes through their rooms in the order of their ids, and a newer change starts it anew. */
const spreadProfile = jobKind("spread-profile", z.object({ after: z.string() }));

/** Sets a field, or removes it if `value` is undefined. The user's rooms hear of a name or avatar soon after. */
export async function changeProfile(
  tenant: Tenant,
  userId: UserId,
  field: { readonly key: string; readonly value: Json | undefined },
): Promise<void> {
  if (field.key !== "displayname" && field.key !== "avatar_url")
    return setProfileField(tenant, userId, field);
  await setProfileField(tenant, userId, field, [
    jobStatement(tenant, spreadProfile, { key: userId, payload: { after: "" } }),
  ]);
  announceJob(tenant, spreadProfile);
}

export const spreadProfileHandler = handleJob(spreadProfile, async ({ tenant, key, payload }) => {
  const userId = UserId.parse(key);
  const step = [...(await roomsOfUser(tenant, userId)).values()]
    .filter(({ roomId, membership }) => membership === "join" && roomId > payload.after)
    .map(({ roomId }) => roomId)
    .toSorted()
    .slice(0, ROOMS_A_STEP);
  await Promise.all(step.map((roomId) => showProfile(tenant, userId, roomId)));
  const after = step.at(ROOMS_A_STEP - 1);
  return after === undefined ? undefined : { payload: { after } };
});
