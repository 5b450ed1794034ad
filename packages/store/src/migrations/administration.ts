export const administration = `
  -- An administrator's label, which changes nothing.
  ALTER TABLE users ADD COLUMN user_type text;

  ALTER TABLE reports ADD COLUMN id bigint NOT NULL DEFAULT 0;
  CREATE INDEX reports_by_id ON reports (tenant_id, id);

  -- Messages that were sent before this time have been purged, and must not come back as news.
  ALTER TABLE rooms ADD COLUMN purged_before bigint;
  CREATE INDEX events_outside_timeline ON events (tenant_id, room_nid) WHERE position IS NULL;

  CREATE TABLE blocked_rooms (
    tenant_id integer NOT NULL,
    -- True for the block that lasts only while the room is being deleted.
    temporary boolean NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    blocked_by text NOT NULL,
    PRIMARY KEY (tenant_id, room_id, temporary)
  );

  -- All that is left of a purged room: how its local members' stays ended, for the clients that have yet to hear.
  CREATE TABLE departures (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    origin_ts bigint NOT NULL,
    expires_at bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    event_id text NOT NULL,
    sender text NOT NULL,
    membership text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, room_id)
  );
  CREATE INDEX ON departures (expires_at);

  -- Long work that an administrator asked for. A job does it, and this row outlives the job.
  CREATE TABLE admin_tasks (
    tenant_id integer NOT NULL,
    started_at bigint NOT NULL,
    -- Null while it runs.
    expires_at bigint,
    task_id text COLLATE "C" NOT NULL,
    kind text NOT NULL,
    -- The id of a room or a user.
    subject text COLLATE "C" NOT NULL,
    status text NOT NULL,
    error text,
    state text NOT NULL,
    PRIMARY KEY (tenant_id, task_id)
  );
  CREATE INDEX admin_tasks_by_subject ON admin_tasks (tenant_id, kind, subject);
  CREATE UNIQUE INDEX admin_tasks_running ON admin_tasks (tenant_id, kind, subject) WHERE expires_at IS NULL;
  CREATE INDEX ON admin_tasks (expires_at);
`;
