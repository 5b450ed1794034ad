export const relations = `
  -- A parent is named by its id, since a child may arrive first. The room leads, so no relation crosses rooms.
  CREATE TABLE relations (
    tenant_id integer NOT NULL,
    -- Whether it has what an edit needs, apart from matching its parent.
    may_replace boolean NOT NULL,
    room_nid bigint NOT NULL,
    nid bigint NOT NULL,
    position bigint NOT NULL,
    origin_ts bigint NOT NULL,
    parent_id text COLLATE "C" NOT NULL,
    event_id text COLLATE "C" NOT NULL,
    rel_type text COLLATE "C" NOT NULL,
    type text COLLATE "C" NOT NULL,
    sender text COLLATE "C" NOT NULL,
    key text COLLATE "C",
    PRIMARY KEY (tenant_id, room_nid, parent_id, sender, rel_type, origin_ts, event_id)
  );
  CREATE INDEX relations_in_order ON relations (tenant_id, room_nid, parent_id, position);
  CREATE INDEX relations_by_type ON relations (tenant_id, room_nid, parent_id, rel_type, position);

  -- Totals over every reply, whoever may see it.
  CREATE TABLE threads (
    tenant_id integer NOT NULL,
    replies integer NOT NULL,
    room_nid bigint NOT NULL,
    latest_position bigint NOT NULL,
    root_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, root_id)
  );
  CREATE INDEX threads_by_activity ON threads (tenant_id, room_nid, latest_position);

  -- MSC2836. Unlike a relation, an edge outlives the redaction of its event.
  CREATE TABLE thread_edges (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    nid bigint NOT NULL,
    position bigint NOT NULL,
    origin_ts bigint NOT NULL,
    event_id text COLLATE "C" NOT NULL,
    parent_id text COLLATE "C" NOT NULL,
    sender text COLLATE "C" NOT NULL,
    rel_type text COLLATE "C",
    PRIMARY KEY (tenant_id, event_id)
  );
  CREATE INDEX thread_edges_by_parent ON thread_edges (tenant_id, parent_id, room_nid, origin_ts, position);

  -- Redactions whose target has not arrived.
  CREATE TABLE early_redactions (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    nid bigint NOT NULL,
    target_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, target_id, nid)
  );

  -- What events held before they were redacted. No client or peer is ever given it.
  CREATE TABLE redacted_originals (
    tenant_id integer NOT NULL,
    nid bigint NOT NULL,
    expires_at bigint NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, nid)
  );
  CREATE INDEX ON redacted_originals (expires_at);

  -- For jumping to a date. The events of 17 minutes share a key, which the index stores once.
  CREATE INDEX events_by_date ON events (tenant_id, room_nid, (origin_ts >> 20)) WHERE position IS NOT NULL;
`;
