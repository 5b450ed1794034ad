export const placement = `
  -- In a database that holds tenants for another: the id of that deployment.
  ALTER TABLE deployment ADD COLUMN home text;
  -- Whether a media service has left its mark in the media storage.
  ALTER TABLE deployment ADD COLUMN storage_marked boolean NOT NULL DEFAULT false;

  CREATE TABLE databases (
    name text PRIMARY KEY,
    -- Its own deployment.id, which tells it from others whatever its URL.
    id text NOT NULL UNIQUE,
    -- Null for this one.
    sealed_url bytea
  );
  INSERT INTO databases (name, id) SELECT 'main', id FROM deployment;

  ALTER TABLE tenants ADD COLUMN database text NOT NULL DEFAULT 'main' REFERENCES databases;

  -- A frozen copy of a tenant is being moved, imported or deleted. It is not served, and takes no write.
  ALTER TABLE log_heads ADD COLUMN frozen boolean NOT NULL DEFAULT false;

  CREATE FUNCTION require_live(live boolean) RETURNS void LANGUAGE plpgsql AS $$
  BEGIN
    IF live IS NOT TRUE THEN
      RAISE EXCEPTION 'the tenant is not served from this database' USING ERRCODE = 'IS002';
    END IF;
  END $$;

  -- For a write that does not lock the log's head. Freezing takes the same lock alone, so it waits for this one.
  CREATE FUNCTION hold_live(tenant integer) RETURNS void LANGUAGE plpgsql AS $$
  BEGIN
    PERFORM pg_advisory_xact_lock_shared(0, tenant);
    PERFORM require_live((SELECT NOT frozen FROM log_heads WHERE tenant_id = tenant));
  END $$;

  -- Long work on a whole tenant. A running task whose lock is free has lost its process.
  CREATE TABLE operator_tasks (
    id serial PRIMARY KEY,
    tenant integer NOT NULL,
    done bigint NOT NULL DEFAULT 0,
    total bigint,
    started_at bigint NOT NULL,
    ended_at bigint,
    expires_at bigint,
    server_name text NOT NULL,
    kind text NOT NULL,
    state text NOT NULL DEFAULT 'running',
    step text NOT NULL DEFAULT 'starting',
    -- Where the tenant was, and where it is to be.
    source text,
    target text,
    error text
  );
  CREATE UNIQUE INDEX ON operator_tasks (tenant) WHERE state = 'running';
  CREATE INDEX ON operator_tasks (expires_at);
`;
