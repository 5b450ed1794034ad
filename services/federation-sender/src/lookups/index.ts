import { keyClaimCall, keyQueryCall } from "@insula/accounts/keys";
import type { ServiceContext } from "@insula/http";
import { JsonObjectSchema, parseJson } from "@insula/protocol";
import { hierarchyCall, publicRoomsCall } from "@insula/rooms/remote";
import { threadCall } from "@insula/rooms/threading";
import { busReply } from "./bus-reply.ts";
import { claimKeys, queryKeys } from "./device-keys.ts";
import { fetchHierarchy, fetchPublicRooms } from "./rooms.ts";
import { fetchThread } from "./threads.ts";

export async function serveLookups({ tenants, egress }: ServiceContext): Promise<void> {
  for (const [call, ask] of [
    [keyQueryCall, queryKeys],
    [keyClaimCall, claimKeys],
  ] as const) {
    await tenants.serve(call, async (tenant, { server, body }) =>
      busReply(server, await ask({ tenant, egress }, server, JsonObjectSchema.parse(parseJson(body)))),
    );
  }
  await tenants.serve(hierarchyCall, async (tenant, question) => {
    const { server, answer } = await fetchHierarchy({ tenant, egress }, question);
    return busReply(server, answer);
  });
  await tenants.serve(threadCall, (tenant, question) => fetchThread({ tenant, egress }, question));
  await tenants.serve(publicRoomsCall, async (tenant, { server, query }) =>
    busReply(server, await fetchPublicRooms({ tenant, egress }, server, query)),
  );
}
