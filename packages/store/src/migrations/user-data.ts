export const userData = `
  CREATE TABLE profiles (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    -- 0 for a profile that has not changed since registration.
    position bigint NOT NULL,
    json text NOT NULL,
    -- The display name, as the user directory compares it.
    search_name text NOT NULL,
    PRIMARY KEY (tenant_id, user_id)
  );

  CREATE TABLE account_data (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    -- Empty for global data.
    room_id text COLLATE "C" NOT NULL,
    type text COLLATE "C" NOT NULL,
    -- For m.push_rules, only what differs from the defaults. Empty once the entry is deleted.
    json text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, room_id, type)
  );
  CREATE INDEX account_data_by_position ON account_data (tenant_id, user_id, position);

  CREATE TABLE filters (
    tenant_id integer NOT NULL,
    uploaded_at bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    -- A digest of the JSON.
    filter_id text COLLATE "C" NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, filter_id)
  );

  CREATE TABLE reports (
    tenant_id integer NOT NULL,
    received_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    reporter text COLLATE "C" NOT NULL,
    -- The id of an event, a room or a user.
    target text COLLATE "C" NOT NULL,
    -- Where a reported event is, and who sent it.
    room_id text,
    sender text,
    reason text NOT NULL,
    PRIMARY KEY (tenant_id, target, reporter)
  );
  CREATE INDEX ON reports (expires_at);
`;
