import { CLIENT_ORIGINAL, endpoint } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { z } from "zod";
import { SERVICE_LOGIN } from "../application-services/accounts.ts";
import { clientWellKnown } from "../discovery/well-known.ts";
import { LOGIN_FLOWS } from "./flows.ts";
import { DeviceRequest, signIn } from "./sign-in.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3login */
export const loginFlows = endpoint({
  method: "GET",
  path: "/login",
  under: CLIENT_ORIGINAL,
  auth: "none",
  handle: ({ tenant }) => ({
    flows: LOGIN_FLOWS.flatMap((flow) => {
      const offer = flow.offer(tenant);
      return offer === undefined ? [] : [{ type: flow.type, ...offer }];
    }),
  }),
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3login */
export const login = endpoint({
  method: "POST",
  path: "/login",
  under: CLIENT_ORIGINAL,
  auth: "none",
  rateLimit: "login",
  body: DeviceRequest.extend({ type: z.string() }).loose(),
  async handle(call) {
    const { tenant, body } = call;
    // A bridge that has not been registered is told that its token is unknown.
    const flow = LOGIN_FLOWS.find(
      (each) => each.type === body.type && (each.type === SERVICE_LOGIN || each.offer(tenant)),
    );
    if (flow?.identify === undefined) {
      throw new MatrixError(400, "M_UNKNOWN", "This server does not take that login type: see GET /login");
    }
    const session = await signIn(call, await flow.identify(call, body), body);
    // A guessed URL would send the client somewhere that may not answer.
    return { ...session, well_known: tenant.settings.public_url && clientWellKnown(tenant) };
  },
});
