export const ephemeral = `
  CREATE TABLE receipts (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    position bigint NOT NULL,
    -- How far into the room's timeline the user has read. It never falls.
    event_position bigint NOT NULL,
    ts bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    type text COLLATE "C" NOT NULL,
    -- Empty for an unthreaded receipt.
    thread_id text COLLATE "C" NOT NULL,
    event_id text NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, user_id, type, thread_id)
  );
  CREATE INDEX receipts_by_position ON receipts (tenant_id, room_nid, position);

  CREATE TABLE presence (
    tenant_id integer NOT NULL,
    currently_active boolean NOT NULL,
    position bigint NOT NULL,
    updated_at bigint NOT NULL,
    last_active_at bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    state text NOT NULL,
    status_msg text,
    PRIMARY KEY (tenant_id, user_id)
  );
  CREATE INDEX presence_by_position ON presence (tenant_id, position);
  CREATE INDEX presence_not_offline ON presence (tenant_id, user_id) WHERE state <> 'offline';

  CREATE TABLE delayed_events (
    tenant_id integer NOT NULL,
    delay_ms bigint NOT NULL,
    due_at bigint NOT NULL,
    -- Both are null while the event is scheduled.
    finalised_at bigint,
    expires_at bigint,
    delay_id text COLLATE "C" NOT NULL,
    sender text COLLATE "C" NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    txn_key text COLLATE "C",
    type text NOT NULL,
    state_key text,
    content text NOT NULL,
    -- A finalised event that has neither was cancelled.
    event_id text,
    error text,
    PRIMARY KEY (tenant_id, delay_id)
  );
  CREATE UNIQUE INDEX delayed_events_by_transaction ON delayed_events (tenant_id, txn_key) WHERE txn_key IS NOT NULL;
  CREATE INDEX delayed_events_by_sender ON delayed_events (tenant_id, sender, finalised_at);
  CREATE INDEX delayed_events_by_room ON delayed_events (tenant_id, room_id) WHERE finalised_at IS NULL;
  CREATE INDEX ON delayed_events (expires_at) WHERE expires_at IS NOT NULL;
`;
