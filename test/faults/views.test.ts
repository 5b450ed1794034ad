import { DEFAULT_ROOM_VERSION } from "../../packages/protocol/src/index.ts";
import { findRoom, NOW, viewOf, writeNewRoom } from "../../packages/rooms/src/index.ts";
import { sql } from "../../packages/store/src/index.ts";
import { usePlatforms } from "../support/platforms.ts";
import { withServers } from "../support/servers.ts";

withServers("what a member may see", () => {
  const { replica, tenantOn } = usePlatforms();

  test("leaves out history that has yet to be fetched, since that may arrive while the view is in use", async () => {
    const [tenant] = await tenantOn(await replica());
    const userId = `@alice:${tenant.serverName}`;
    const founding = { version: DEFAULT_ROOM_VERSION, creator: userId, content: {} };
    const roomId = await writeNewRoom(tenant, founding, async (draft) => {
      await draft.append({
        type: "m.room.member",
        stateKey: userId,
        sender: userId,
        content: { membership: "join" },
      });
      draft.statements.push(sql`
        INSERT INTO history_gaps (tenant_id, room_nid, bottom, top, next, edges)
        VALUES ($tenant, ${draft.room.nid}, ${-NOW}, -1, -11, '{$missing}')`);
    });

    const view = await viewOf(tenant, userId, await findRoom(tenant, roomId));

    expect([-1000, -11, -10, -1].map((position) => view.canSee({ position }))).toEqual([
      false,
      false,
      true,
      true,
    ]);
  });
});
