import { pageEndpoints } from "@insula/http/pages";
import { ACCOUNT } from "../web-sign-in/paths.ts";
import { askToSignIn, signedInUser } from "../web-sign-in/signed-in.ts";
import { AccountQuery, ACTION, type Action, CHANGE_PASSWORD } from "./action.ts";
import { resetCrossSigning } from "./cross-signing.ts";
import { deactivate } from "./deactivate.ts";
import { deleteDevice, showDevice, showDevices } from "./devices.ts";
import { overview } from "./overview.ts";
import { changePassword } from "./password.ts";
import { editProfile } from "./profile.ts";

const ACTIONS: ReadonlyMap<string, Action> = new Map([
  [ACTION.profile, editProfile],
  [ACTION.devices, showDevices],
  [ACTION.device, showDevice],
  [ACTION.deleteDevice, deleteDevice],
  [ACTION.deactivate, deactivate],
  [ACTION.resetCrossSigning, resetCrossSigning],
  [CHANGE_PASSWORD, changePassword],
  // The names that clients used before the spec had any (MSC4191).
  ["org.matrix.sessions_list", showDevices],
  ["org.matrix.session_view", showDevice],
  ["org.matrix.session_end", deleteDevice],
]);

/** https://spec.matrix.org/v1.19/client-server-api/#oauth-20-account-management */
export const endpoints = pageEndpoints({
  path: ACCOUNT,
  input: AccountQuery,
  async handle(visit, query) {
    const user = await signedInUser(visit);
    if (user === undefined) return askToSignIn(visit);
    const { action = "" } = query;
    const show = ACTIONS.get(action) ?? ACTIONS.get(`org.matrix.${action}`) ?? overview;
    return show(visit, user, query);
  },
});
