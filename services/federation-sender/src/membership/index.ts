import type { ServiceContext } from "@insula/http";
import { type JsonObject, JsonObjectSchema, parseJson } from "@insula/protocol";
import { inviteCall, joinCall, knockCall, leaveCall } from "@insula/rooms/remote";
import { inviteUser } from "./invite.ts";
import { joinRoom } from "./join.ts";
import { knockOnRoom } from "./knock.ts";
import { leaveRoom } from "./leave.ts";

function withContent<T extends { content: string }>(
  request: T,
): Omit<T, "content"> & { content: JsonObject } {
  return { ...request, content: JsonObjectSchema.parse(parseJson(request.content)) };
}

export async function serveMembership({ tenants, egress }: ServiceContext): Promise<void> {
  await tenants.serve(joinCall, (tenant, request) => joinRoom({ tenant, egress }, withContent(request)));
  await tenants.serve(knockCall, (tenant, request) => knockOnRoom({ tenant, egress }, withContent(request)));
  await tenants.serve(leaveCall, (tenant, request) => leaveRoom({ tenant, egress }, withContent(request)));
  await tenants.serve(inviteCall, (tenant, request) => inviteUser({ tenant, egress }, withContent(request)));
}
