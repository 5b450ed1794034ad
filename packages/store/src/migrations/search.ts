export const search = `
  -- The server cuts text into terms and hashes them, so Postgres's locale plays no part and no text is stored.
  CREATE TABLE search_entries (
    tenant_id integer NOT NULL,
    sender_hash integer NOT NULL,
    room_nid bigint NOT NULL,
    position bigint NOT NULL,
    nid bigint NOT NULL,
    -- The event's type, and whether it has a URL.
    kind smallint NOT NULL,
    -- Each has the tenant's id in its upper half. One of them stands for the room.
    terms bigint[] NOT NULL,
    PRIMARY KEY (tenant_id, position, nid)
  );
  -- A send only appends to the pending list. The list is short, because every search reads it and a send merges it.
  CREATE INDEX search_entries_by_term ON search_entries USING gin (terms) WITH (gin_pending_list_limit = 256);
`;
