export const federation = `
  -- Whether the event is ours to send to the room's other servers.
  ALTER TABLE events ADD COLUMN outbound boolean NOT NULL DEFAULT false;

  CREATE TABLE server_keys (
    tenant_id integer NOT NULL,
    valid_until bigint NOT NULL,
    expires_at bigint NOT NULL,
    -- An old key still proves events, but no longer requests.
    retired boolean NOT NULL,
    server_name text COLLATE "C" NOT NULL,
    key_id text COLLATE "C" NOT NULL,
    public_key text NOT NULL,
    PRIMARY KEY (tenant_id, server_name, key_id)
  );
  CREATE INDEX ON server_keys (expires_at);

  -- Which events each state event cites as its authority. Auth chains are walked in both directions.
  CREATE TABLE auth_edges (
    tenant_id integer NOT NULL,
    event_nid bigint NOT NULL,
    auth_nid bigint NOT NULL,
    PRIMARY KEY (tenant_id, event_nid, auth_nid)
  );
  CREATE INDEX auth_edges_reversed ON auth_edges (tenant_id, auth_nid, event_nid);

  -- A stretch of a timeline whose events are still on other servers. They take the positions from top down to
  -- bottom, newest first, and next is the highest that is free.
  CREATE TABLE history_gaps (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    bottom bigint NOT NULL,
    top bigint NOT NULL,
    next bigint NOT NULL,
    -- Set if the gap lies before a join of ours: the depth of that join. Below an island, the depth reached.
    join_depth bigint,
    -- The newest events that are known to be missing. None, once the gap is closed.
    edges text[] NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, bottom)
  );

  -- While a join is under way, the room's events are held instead of dropped.
  CREATE TABLE pending_joins (
    tenant_id integer NOT NULL,
    expires_at bigint NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    attempt text NOT NULL,
    PRIMARY KEY (tenant_id, room_id, attempt)
  );
  CREATE INDEX ON pending_joins (expires_at);

  -- The server that took a knock on a room that we are not in.
  CREATE TABLE remote_knocks (
    tenant_id integer NOT NULL,
    event_nid bigint NOT NULL,
    server text NOT NULL,
    PRIMARY KEY (tenant_id, event_nid)
  );

  CREATE TABLE inbound_transactions (
    tenant_id integer NOT NULL,
    expires_at bigint NOT NULL,
    origin text COLLATE "C" NOT NULL,
    txn_id text COLLATE "C" NOT NULL,
    reply text NOT NULL,
    PRIMARY KEY (tenant_id, origin, txn_id)
  );
  CREATE INDEX ON inbound_transactions (expires_at);

  -- Events, as they were sent to us, that wait for their history or for a join.
  CREATE TABLE held_events (
    tenant_id integer NOT NULL,
    seq bigint GENERATED ALWAYS AS IDENTITY,
    expires_at bigint NOT NULL,
    origin text COLLATE "C" NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, origin, room_id, seq)
  );
  CREATE INDEX ON held_events (expires_at);

  CREATE TABLE destinations (
    tenant_id integer NOT NULL,
    -- Counts the transactions that were made up, and fences each step of sending one.
    serial bigint NOT NULL DEFAULT 0,
    failures integer NOT NULL DEFAULT 0,
    failed_at bigint NOT NULL DEFAULT 0,
    retry_at bigint NOT NULL DEFAULT 0,
    -- After a long outage, only the newest event of each room is queued.
    catching_up boolean NOT NULL DEFAULT false,
    destination text COLLATE "C" NOT NULL,
    -- The transaction that has yet to be acknowledged.
    txn_id text,
    txn_body text,
    PRIMARY KEY (tenant_id, destination)
  ) WITH (fillfactor = 50);

  CREATE TABLE outbound_pdus (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    room_nid bigint NOT NULL,
    event_nid bigint NOT NULL,
    destination text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, destination, position)
  );

  CREATE TABLE outbound_edus (
    tenant_id integer NOT NULL,
    seq bigint GENERATED ALWAYS AS IDENTITY,
    expires_at bigint,
    destination text COLLATE "C" NOT NULL,
    -- A later EDU with the same key takes this one's place.
    key text COLLATE "C",
    json text NOT NULL,
    PRIMARY KEY (tenant_id, destination, seq)
  );
  CREATE UNIQUE INDEX outbound_edus_by_key ON outbound_edus (tenant_id, destination, key) WHERE key IS NOT NULL;
  CREATE INDEX ON outbound_edus (expires_at) WHERE expires_at IS NOT NULL;
`;
