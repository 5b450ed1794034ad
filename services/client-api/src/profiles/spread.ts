// https://spec.matrix.org/v1.19/client-server-api/#events-on-change-of-profile-information
import { getProfile, setProfileField } from "@insula/accounts/profiles";
import { type Json, MatrixError, type RoomId, stringAt, UserId } from "@insula/protocol";
import { roomsOfUser, writeRoom } from "@insula/rooms";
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
    jobStatement(spreadProfile, { key: userId, payload: { after: "" } }),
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
  await Promise.all(step.map((roomId) => updateMember(tenant, userId, roomId)));
  const after = step.at(ROOMS_A_STEP - 1);
  return after === undefined ? undefined : { payload: { after } };
});

async function updateMember(tenant: Tenant, userId: UserId, roomId: RoomId): Promise<void> {
  const { displayname, avatar_url } = await getProfile(tenant, userId);
  try {
    await writeRoom(tenant, roomId, async (draft) => {
      const current = await draft.state.content("m.room.member", userId);
      // In a public room, a join would bring back a user who has left since the step began.
      if (stringAt(current, "membership") !== "join") return;
      if (stringAt(current, "displayname") === displayname && stringAt(current, "avatar_url") === avatar_url)
        return;
      const content = { membership: "join", displayname, avatar_url };
      await draft.append({ type: "m.room.member", stateKey: userId, sender: userId, content });
    });
  } catch (error) {
    if (!(error instanceof MatrixError)) throw error;
    tenant.logger.info({ roomId, cause: error.message }, "a room refused a change of profile");
  }
}
