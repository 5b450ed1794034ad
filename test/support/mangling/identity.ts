// How a user calls each endpoint of the identity service, which has tokens and sessions of its own.
import { createHash } from "node:crypto";
import { IDENTITY, identityAccount, linkTo, openIdOf } from "../identity.ts";
import { newAddress, pageWays, PHONE } from "./clients.ts";
import { sampleRequests } from "./samples.ts";
import { bearer, deliver } from "./wire.ts";

async function session({ server, sms, mail }, account, route) {
  const address = newAddress();
  if (route.path.includes("/msisdn/submit")) {
    const body = {
      client_secret: account.userId.replaceAll(/\W/g, ""),
      send_attempt: 1,
      country: "GB",
      phone_number: PHONE,
    };
    const { sid } = await server.ok("POST", `${IDENTITY}/validate/msisdn/requestToken`, {
      token: account.token,
      body,
    });
    return { sid, client_secret: body.client_secret, token: sms.lastCodeTo(PHONE) };
  }
  if (route.path.includes("/submit"))
    return { ...(await account.begin(address)), token: linkTo(mail, address).token };
  const validated = await account[route.path.endsWith("/unbind") ? "bind" : "validate"](address);
  return { ...validated, address };
}

async function invitation({ mail }, account, user) {
  const address = newAddress();
  await account.invite(await user.createRoom(), address);
  return linkTo(mail, address);
}

export async function identityWays(world, route) {
  const { server } = world;
  const user = await server.register(undefined, { password: undefined });
  const account = await identityAccount(server, user, world.mail);
  const { lookup_pepper: pepper } = (await account.get("/hash_details")).body;
  const known = {
    ...world.account,
    ...world.rooms[0],
    ...(await openIdOf(user)),
    pepper,
    mxid: user.userId,
    sender: user.userId,
    keyId: "ed25519:0",
    algorithm: "sha256",
    addresses: createHash("sha256").digest("base64url"),
    email: newAddress(),
    address: newAddress(),
    country: "GB",
    phone_number: PHONE,
    ...(/submitToken|3pid/.test(route.path) && (await session(world, account, route))),
  };
  if (/sign-ed25519|invitation$/.test(route.path)) {
    const link = await invitation(world, account, user);
    if (route.path.endsWith("/invitation")) return pageWays(world, route, {}, [{ params: {}, query: link }]);
    known.body = { ...link, mxid: user.userId };
  }
  const send = (request) => deliver(server.url, route, request, bearer(account.token));
  return [{ valid: sampleRequests(route, known), send }];
}
