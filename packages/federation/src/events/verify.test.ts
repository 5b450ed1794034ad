import { requireRoomVersion } from "@insula/protocol";
import { turnsDuring } from "../../../../test/support/turns.ts";
import { verifyEvents } from "./verify.ts";

test("other work runs while many events are checked", async () => {
  const room = { roomId: "!a:a.test", version: requireRoomVersion("11") };
  const malformed = Array.from({ length: 1000 }, () => ({}));
  expect(await turnsDuring(() => verifyEvents({}, room, malformed))).toBeGreaterThan(20);
});
