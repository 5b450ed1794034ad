export const operator = `
  ALTER TABLE tenants
    ADD COLUMN created_at bigint NOT NULL DEFAULT (extract(epoch FROM now()) * 1000),
    -- Set while the tenant is suspended: what its users are told.
    ADD COLUMN suspension text;

  -- An account that is no person's, and so counts against no quota.
  ALTER TABLE users ADD COLUMN service boolean NOT NULL DEFAULT false;

  -- Outlives the tenants that it names.
  CREATE TABLE operator_actions (
    id bigserial PRIMARY KEY,
    at bigint NOT NULL,
    expires_at bigint NOT NULL,
    server_name text,
    actor text NOT NULL,
    action text NOT NULL,
    details text NOT NULL
  );
  CREATE INDEX ON operator_actions (server_name, id);
  CREATE INDEX ON operator_actions (expires_at);

  CREATE TABLE admin_actions (
    tenant_id integer NOT NULL,
    at bigint NOT NULL,
    id bigint NOT NULL,
    expires_at bigint NOT NULL,
    actor text NOT NULL,
    action text NOT NULL,
    details text NOT NULL,
    PRIMARY KEY (tenant_id, at, id)
  );
  CREATE INDEX ON admin_actions (expires_at);

  -- A day is counted from 1970, in UTC.
  CREATE TABLE active_days (
    tenant_id integer NOT NULL,
    day integer NOT NULL,
    expires_at bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, user_id, day)
  );
  CREATE INDEX ON active_days (expires_at);

  CREATE TABLE daily_usage (
    tenant_id integer NOT NULL,
    day integer NOT NULL,
    -- Earlier than the day, for a row that says what will hold if no one comes meanwhile.
    measured_on integer NOT NULL,
    users integer NOT NULL,
    daily_active_users integer NOT NULL,
    monthly_active_users integer NOT NULL,
    rooms integer NOT NULL,
    events bigint NOT NULL,
    media_bytes bigint NOT NULL,
    PRIMARY KEY (tenant_id, day)
  );

  -- Who is to be told that a quota is used up, and the notice that is pinned for them.
  CREATE TABLE quota_notices (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    quota text NOT NULL,
    -- Makes sending safe to repeat.
    transaction_id text NOT NULL DEFAULT gen_random_uuid(),
    event_id text,
    PRIMARY KEY (tenant_id, user_id, quota)
  );

  CREATE INDEX destinations_failing ON destinations (tenant_id) WHERE failures > 0;
`;
