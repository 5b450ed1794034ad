/**
 * Conventions of the whole schema:
 * - `tenant_id` leads every primary key. Only the tables that find a tenant differ.
 * - Times are milliseconds since 1970, and JSON is text, because `jsonb` refuses U+0000 and rewrites numbers.
 * - A row whose `expires_at` has passed is deleted by the sweeper. Such a table needs an index on that column.
 */
export const core = `
  CREATE FUNCTION require(condition boolean) RETURNS void LANGUAGE plpgsql AS $$
  BEGIN
    IF condition IS NOT TRUE THEN
      RAISE EXCEPTION 'a guarded write found its data changed' USING ERRCODE = 'IS001';
    END IF;
  END $$;

  -- One row. The id keeps deployments apart on a shared NATS or Redis.
  CREATE TABLE deployment (id text PRIMARY KEY);
  INSERT INTO deployment VALUES (left(md5(gen_random_uuid()::text), 12));

  CREATE TABLE tenants (
    id serial PRIMARY KEY,
    server_name text NOT NULL UNIQUE,
    sealed_settings bytea NOT NULL
  );

  CREATE TABLE tenant_hosts (
    host text PRIMARY KEY,
    tenant_id integer NOT NULL REFERENCES tenants ON DELETE CASCADE
  );
  CREATE INDEX ON tenant_hosts (tenant_id);

  CREATE TABLE signing_keys (
    tenant_id integer NOT NULL REFERENCES tenants ON DELETE CASCADE,
    key_id text NOT NULL,
    sealed_seed bytea NOT NULL,
    PRIMARY KEY (tenant_id, key_id)
  );

  CREATE TABLE id_counters (
    tenant_id integer PRIMARY KEY,
    next_id bigint NOT NULL DEFAULT 1
  );

  CREATE TABLE log_heads (
    tenant_id integer PRIMARY KEY,
    position bigint NOT NULL DEFAULT 0
  ) WITH (fillfactor = 20);

  CREATE TABLE changes (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    ref bigint,
    kind text NOT NULL,
    room_id text,
    user_id text,
    key text,
    PRIMARY KEY (tenant_id, position)
  );

  CREATE TABLE log_cursors (
    tenant_id integer NOT NULL,
    consumer text NOT NULL,
    position bigint NOT NULL DEFAULT 0,
    PRIMARY KEY (tenant_id, consumer)
  ) WITH (fillfactor = 20);

  CREATE TABLE jobs (
    tenant_id integer NOT NULL,
    kind text NOT NULL,
    key text NOT NULL,
    payload text NOT NULL,
    run_at bigint NOT NULL,
    -- Set when the job is scheduled again while it runs, so that finishing does not delete it.
    rescheduled boolean NOT NULL DEFAULT false,
    attempts integer NOT NULL DEFAULT 0,
    lease text,
    leased_until bigint NOT NULL DEFAULT 0,
    PRIMARY KEY (tenant_id, kind, key)
  );
  CREATE INDEX jobs_by_due ON jobs (kind, greatest(run_at, leased_until));
`;
