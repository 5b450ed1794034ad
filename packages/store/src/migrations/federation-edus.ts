export const federationEdus = `
  -- The stream_id of the last m.device_list_update about each of our users.
  CREATE TABLE device_list_streams (
    tenant_id integer NOT NULL,
    stream_id bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, user_id)
  );

  -- The keys of another server's user, as they were at that position of our log.
  CREATE TABLE remote_device_lists (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    expires_at bigint NOT NULL,
    -- Null if the server did not say which version of the list this is.
    stream_id bigint,
    user_id text COLLATE "C" NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, user_id)
  );
  CREATE INDEX ON remote_device_lists (expires_at);

  -- Null for the key that the tenant signs with.
  ALTER TABLE signing_keys ADD COLUMN retired_at bigint;
  CREATE UNIQUE INDEX signing_keys_current ON signing_keys (tenant_id) WHERE retired_at IS NULL;

  -- Other servers' answers to /_matrix/key/v2/server, as they signed them.
  CREATE TABLE server_key_documents (
    tenant_id integer NOT NULL,
    expires_at bigint NOT NULL,
    server_name text COLLATE "C" NOT NULL,
    -- A digest of the ids of its current keys.
    key_ids text COLLATE "C" NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, server_name, key_ids)
  );
  CREATE INDEX ON server_key_documents (expires_at);

  -- The most children that another server has said an event has (MSC2836).
  CREATE TABLE thread_claims (
    tenant_id integer NOT NULL,
    count bigint NOT NULL,
    expires_at bigint NOT NULL,
    event_id text COLLATE "C" NOT NULL,
    hash text NOT NULL,
    children text NOT NULL,
    PRIMARY KEY (tenant_id, event_id)
  );
  CREATE INDEX ON thread_claims (expires_at);
`;
