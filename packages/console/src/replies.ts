// What the console reads of the operator API's replies. Its openapi.json describes them in full.

import * as z from "zod/mini";

const [text, number, flag] = [z.string(), z.number(), z.boolean()];
const next = z.optional(text);
const billed = { users: number, monthly_active_users: number, media_bytes: number };
const figures = { ...billed, daily_active_users: number, rooms: number, events: number };

export const Refusal = z.object({ error: text });

export const Settings = z.record(text, z.unknown());

const summary = {
  server_name: text,
  hosts: z.array(text),
  status: text,
  suspension: z.optional(text),
  database: text,
  created_at: number,
  usage: z.optional(z.object(billed)),
};

export const Tenants = z.object({ tenants: z.array(z.object(summary)), next });

export const Tenant = z.object({ ...summary, settings: Settings });
export type Tenant = z.output<typeof Tenant>;

export const Usage = z.object({
  current: z.object(figures),
  quotas: z.record(text, number),
  days: z.array(z.object({ ...figures, day: text })),
});

export const User = z.object({
  user_id: text,
  display_name: z.nullable(text),
  admin: flag,
  guest: flag,
  service: flag,
  locked: flag,
  suspended: flag,
  deactivated: flag,
  devices: number,
  created_at: number,
  last_seen_at: z.nullable(number),
});

export const Users = z.object({ users: z.array(User), next });

export const Jobs = z.object({
  jobs: z.array(
    z.object({
      server_name: text,
      kind: text,
      key: text,
      state: text,
      attempts: number,
      run_at: number,
      progress: z.nullable(text),
    }),
  ),
});

export const Task = z.object({
  kind: text,
  server_name: text,
  state: text,
  step: text,
  done: number,
  total: z.nullable(number),
  error: z.nullable(text),
  started_at: number,
});

export const Tasks = z.object({ tasks: z.array(Task) });

export const Destinations = z.object({
  destinations: z.array(
    z.object({
      server_name: text,
      destination: text,
      failures: number,
      failed_at: number,
      retry_at: number,
      queued_events: number,
    }),
  ),
});

export const Findings = z.object({
  findings: z.array(z.object({ check: text, result: text, detail: text, fix: z.optional(text) })),
});

export const Audit = z.object({
  entries: z.array(
    z.object({ at: number, server_name: z.nullable(text), actor: text, action: text, details: z.unknown() }),
  ),
  next,
});
