export const notifications = `
  -- The root of the thread that a live event counts in, and what the local members' push rules made of the event.
  -- The verdict is null if it notifies no one.
  ALTER TABLE events ADD COLUMN thread_id text COLLATE "C", ADD COLUMN verdict text COLLATE "C";
  CREATE INDEX events_in_threads ON events (tenant_id, room_nid, position) WHERE thread_id IS NOT NULL;
  CREATE INDEX events_highlighted ON events (tenant_id, room_nid, position) WHERE verdict LIKE '%"highlight"%';

  -- Lists of members that are too long to repeat in each verdict, named by their content.
  CREATE TABLE verdict_groups (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    digest text COLLATE "C" NOT NULL,
    user_ids text[] NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, digest)
  );

  -- The latest word on each thread from each user. An unsubscription is kept, to tell their other devices.
  CREATE TABLE thread_subscriptions (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    position bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    -- The thread's root.
    event_id text COLLATE "C" NOT NULL,
    -- manual, automatic or unsubscribed.
    state text NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, user_id, event_id)
  );
  CREATE INDEX thread_subscriptions_by_thread ON thread_subscriptions (tenant_id, event_id);
  CREATE INDEX thread_subscriptions_by_user ON thread_subscriptions (tenant_id, user_id, position);

  -- A pusher has a device or an address, and is deleted with it.
  CREATE TABLE pushers (
    tenant_id integer NOT NULL,
    badge integer NOT NULL DEFAULT 0,
    streak integer NOT NULL DEFAULT 0,
    wait_until bigint NOT NULL DEFAULT 0,
    since bigint NOT NULL,
    set_at bigint NOT NULL,
    -- A digest of the next three.
    pusher_id text COLLATE "C" NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    app_id text COLLATE "C" NOT NULL,
    pushkey text COLLATE "C" NOT NULL,
    device_id text COLLATE "C",
    medium text,
    address text,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, pusher_id),
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE,
    FOREIGN KEY (tenant_id, medium, address) REFERENCES threepids ON DELETE CASCADE
  ) WITH (fillfactor = 80);
  CREATE INDEX pushers_by_user ON pushers (tenant_id, user_id, device_id);
  CREATE INDEX pushers_by_key ON pushers (tenant_id, app_id, pushkey);
  CREATE INDEX pushers_by_address ON pushers (tenant_id, medium, address) WHERE address IS NOT NULL;

  CREATE TABLE pusher_queue (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    event_nid bigint NOT NULL,
    expires_at bigint NOT NULL,
    pusher_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, pusher_id, position)
  );
  CREATE INDEX ON pusher_queue (expires_at);
`;
