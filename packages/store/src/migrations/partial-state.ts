export const partialState = `
  -- Whether the room's state lacks the members that were left out of the answer to our join.
  ALTER TABLE rooms ADD COLUMN is_partial boolean NOT NULL DEFAULT false;

  CREATE TABLE partial_joins (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    join_nid bigint NOT NULL,
    -- Where the state became whole. Null until then.
    whole_at bigint,
    -- Those that were said to be in the room. They count as joined until whole_at.
    servers text[] COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, room_nid)
  );

  -- Events that were judged while their room's state was partial, in the order in which they must be judged again.
  CREATE TABLE provisional_events (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    seq bigint NOT NULL,
    event_nid bigint NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, seq)
  );
`;
