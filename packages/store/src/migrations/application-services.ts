export const applicationServices = `
  -- What an application service has yet to be sent. A newer row of the same kind and key takes the place of the last.
  CREATE TABLE service_queue (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    expires_at bigint NOT NULL,
    service_id text COLLATE "C" NOT NULL,
    kind text COLLATE "C" NOT NULL,
    key text COLLATE "C" NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, service_id, kind, key)
  );
  CREATE INDEX service_queue_in_order ON service_queue (tenant_id, service_id, position);
  CREATE INDEX ON service_queue (expires_at);

  -- A service's latest transaction. It has a body until the service has accepted it.
  CREATE TABLE service_transactions (
    tenant_id integer NOT NULL,
    failures integer NOT NULL DEFAULT 0,
    retry_at bigint NOT NULL DEFAULT 0,
    txn_id bigint NOT NULL,
    service_id text COLLATE "C" NOT NULL,
    body text,
    PRIMARY KEY (tenant_id, service_id)
  ) WITH (fillfactor = 50);
`;
