export { createApp } from "./app.ts";
export { readBody } from "./body.ts";
export { queryOf, requireCallingService } from "./credentials.ts";
export { Egress, EgressError, type OutboundRequest, type StreamedReply } from "./egress/egress.ts";
export { endpoint, type Endpoint, type Exchange, type Requester } from "./endpoint.ts";
export { EarlyReply, errorReply, toMatrixError } from "./errors.ts";
export { largeReplies } from "./large-replies.ts";
export { listen, type Listener } from "./listen.ts";
export {
  CLIENT,
  CLIENT_ORIGINAL,
  CLIENT_V1,
  FEDERATION_V1,
  FEDERATION_V2,
  MEDIA,
  ROOT,
  SYNAPSE_ADMIN_V1,
  unstable,
} from "./prefixes.ts";
export { limitRate } from "./rate-limit.ts";
export { Reply } from "./reply.ts";
export type { Service, ServiceContext, StartService } from "./service.ts";
export { queryBoolean, queryCount, queryJson, queryList, validate } from "./validation.ts";
