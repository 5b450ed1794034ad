export const rooms = `
  CREATE TABLE rooms (
    tenant_id integer NOT NULL,
    nid bigint NOT NULL,
    -- Raised by every write, which commits only if the revision that it read is still the current one.
    revision bigint NOT NULL,
    -- The last change to the timeline or the state.
    position bigint NOT NULL,
    joined_count integer NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    version text NOT NULL,
    state_root text NOT NULL,
    extremities bigint[] NOT NULL,
    PRIMARY KEY (tenant_id, nid),
    CONSTRAINT rooms_by_id UNIQUE (tenant_id, room_id)
  ) WITH (fillfactor = 70);

  CREATE TABLE events (
    tenant_id integer NOT NULL,
    outcome smallint NOT NULL,
    nid bigint NOT NULL,
    room_nid bigint NOT NULL,
    -- Null for an event that is not in the timeline.
    position bigint,
    origin_ts bigint NOT NULL,
    -- The state event that this one took the place of.
    replaces bigint,
    redacted_by bigint,
    event_id text COLLATE "C" NOT NULL,
    type text COLLATE "C" NOT NULL,
    state_key text COLLATE "C",
    sender text COLLATE "C" NOT NULL,
    -- Roots in state_nodes. Null before: the state is unknown. Null after: the same as before.
    state_before text,
    state_after text,
    -- A digest of user, device, endpoint and transaction id.
    txn_key text COLLATE "C",
    txn_device text,
    txn_id text,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, nid),
    CONSTRAINT events_by_id UNIQUE (tenant_id, event_id)
  );
  CREATE INDEX events_timeline ON events (tenant_id, room_nid, position) INCLUDE (nid)
    WHERE position IS NOT NULL;
  CREATE UNIQUE INDEX events_by_transaction ON events (tenant_id, txn_key) WHERE txn_key IS NOT NULL;

  -- State in the event graph: the nodes of a persistent hash trie, named by their content.
  CREATE TABLE state_nodes (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    hash text COLLATE "C" NOT NULL,
    node bytea NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, hash)
  );

  -- State as clients see it: the event is current from from_position up to, but not at, to_position.
  CREATE TABLE room_state (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    from_position bigint NOT NULL,
    to_position bigint,
    event_nid bigint NOT NULL,
    type text COLLATE "C" NOT NULL,
    state_key text COLLATE "C" NOT NULL,
    -- Both are set for member events only.
    membership text,
    server text COLLATE "C",
    forgotten boolean NOT NULL DEFAULT false,
    -- For the user directory: whether the event makes the room public, and a joined member's display name.
    opens_room boolean NOT NULL,
    search_name text,
    PRIMARY KEY (tenant_id, room_nid, type, state_key, from_position)
  );
  CREATE UNIQUE INDEX room_state_current ON room_state (tenant_id, room_nid, type, state_key)
    WHERE to_position IS NULL;
  CREATE INDEX room_state_without_members ON room_state (tenant_id, room_nid)
    WHERE to_position IS NULL AND membership IS NULL;
  CREATE INDEX room_state_open ON room_state (tenant_id, room_nid) WHERE to_position IS NULL AND opens_room;
  CREATE INDEX room_state_begun ON room_state (tenant_id, room_nid, from_position);
  CREATE INDEX room_state_ended ON room_state (tenant_id, room_nid, to_position) WHERE to_position IS NOT NULL;
  CREATE INDEX room_state_by_member ON room_state (tenant_id, state_key, to_position)
    WHERE membership IS NOT NULL;
  CREATE INDEX room_state_by_membership ON room_state (tenant_id, room_nid, membership, from_position)
    WHERE to_position IS NULL AND membership IS NOT NULL;
  CREATE INDEX room_state_by_server ON room_state (tenant_id, room_nid, server)
    WHERE to_position IS NULL AND membership = 'join';

  -- What another server told us of its room, with an invite or in answer to a knock.
  CREATE TABLE stripped_state (
    tenant_id integer NOT NULL,
    event_nid bigint NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, event_nid)
  );
`;
