import { once } from "node:events";
import { get } from "node:http";
import { json } from "node:stream/consumers";
import { path } from "./http.ts";

/** Leaves a sync waiting at `origin`, calls `stop`, and gives the sync's reply. */
export async function expectStopEndsLongPoll(user, origin, stop) {
  const { next_batch: since } = await user.sync();
  const request = get(origin + path`/_matrix/client/v3/sync?timeout=300000&since=${since}`, {
    agent: false,
    // The interim reply proves that the server has taken the request.
    headers: { host: user.server.name, authorization: `Bearer ${user.token}`, expect: "100-continue" },
  });
  const answered = once(request, "response");
  await once(request, "continue");
  const [[response]] = await Promise.all([answered, stop()]);
  const reply = await json(response);
  expect(response.statusCode).toBe(200);
  expect(reply.next_batch).toEqual(expect.any(String));
  return reply;
}
