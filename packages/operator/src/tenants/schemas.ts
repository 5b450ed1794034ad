import { ServerName } from "@insula/protocol";
import { TenantSettings } from "@insula/tenants";
import { z } from "zod";
import { Time } from "../api/operation.ts";
import { Figures } from "../usage/figures.ts";

/** One tenant, as a tenant file has it. */
export const TenantEntry = TenantSettings.extend({
  server_name: ServerName,
  database: z.string().optional().describe("Where a new tenant is placed. Changing it takes a move"),
  hosts: z
    .array(ServerName)
    .max(100)
    .optional()
    .describe("Further `Host` values that the tenant answers for"),
});

export const TenantSummary = z.object({
  server_name: z.string(),
  hosts: z.array(z.string()).describe("Beside the server name"),
  status: z.enum(["active", "suspended", "moving", "importing", "deleting"]),
  database: z.string(),
  suspension: z.string().optional().describe("What the users of a suspended tenant are told"),
  created_at: Time,
  usage: Figures.pick({ users: true, monthly_active_users: true, media_bytes: true })
    .optional()
    .describe("Absent while the tenant's data cannot be reached"),
});

export const TenantDetails = TenantSummary.extend({
  settings: z.looseObject({}).describe("As they were given, secrets included"),
  effective_settings: z.looseObject({}).optional().describe("With the defaults filled in"),
  unknown_settings: z
    .array(z.string())
    .optional()
    .describe(
      "In place of effective_settings: what a newer version has set, and keeps this one from serving the tenant",
    ),
});
