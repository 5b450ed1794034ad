import { MatrixError, type ServerName } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { fetchRemotePublicRooms } from "../remote/index.ts";
import { type DirectoryPage, listPublicRooms, pageSize } from "./public-rooms.ts";
import type { DirectoryQuery } from "./query.ts";
import { PublishedRoom, validItems } from "./summary.ts";

const RemotePage = z.object({
  chunk: validItems(PublishedRoom),
  next_batch: z.string().optional().catch(undefined),
  prev_batch: z.string().optional().catch(undefined),
  total_room_count_estimate: z.int().optional().catch(undefined),
});

/** For a client, which may ask for any server's directory. */
export async function browseDirectory(
  tenant: Tenant,
  server: ServerName | undefined,
  query: DirectoryQuery,
): Promise<DirectoryPage> {
  if (server === undefined || server === tenant.serverName) return listPublicRooms(tenant, query, "client");
  const page = RemotePage.safeParse(
    await fetchRemotePublicRooms(tenant, server, { ...query, limit: pageSize(query) }),
  );
  if (!page.success) throw new MatrixError(502, "M_UNKNOWN", `${server} did not answer with a list of rooms`);
  return page.data;
}
