export const accounts = `
  -- A row is never deleted, so that a deactivated name cannot be taken again.
  CREATE TABLE users (
    tenant_id integer NOT NULL,
    admin boolean NOT NULL DEFAULT false,
    guest boolean NOT NULL DEFAULT false,
    locked boolean NOT NULL DEFAULT false,
    suspended boolean NOT NULL DEFAULT false,
    deactivated boolean NOT NULL DEFAULT false,
    created_at bigint NOT NULL,
    erased_position bigint,
    user_id text COLLATE "C" NOT NULL,
    password_hash text,
    -- The version of the tenant's terms that the user has accepted.
    terms_version text,
    PRIMARY KEY (tenant_id, user_id)
  );

  CREATE TABLE devices (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    display_name text,
    last_seen_at bigint,
    last_seen_address text,
    last_seen_agent text,
    PRIMARY KEY (tenant_id, user_id, device_id),
    FOREIGN KEY (tenant_id, user_id) REFERENCES users ON DELETE CASCADE
  ) WITH (fillfactor = 80);

  -- A device has one row, or two once it has refreshed.
  CREATE TABLE access_tokens (
    tenant_id integer NOT NULL,
    token_hash bytea NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    -- Not swept: an expired token must still be told from an unknown one.
    valid_until bigint,
    refresh_hash bytea,
    -- Made by a refresh and not yet used, so the refresh may still be repeated.
    unconfirmed boolean NOT NULL,
    -- The OAuth 2.0 client that the tokens were issued to.
    client_id text,
    PRIMARY KEY (tenant_id, token_hash),
    UNIQUE (tenant_id, refresh_hash),
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE
  );
  CREATE INDEX ON access_tokens (tenant_id, user_id, device_id);

  -- Login tokens and OpenID tokens.
  CREATE TABLE short_tokens (
    tenant_id integer NOT NULL,
    token_hash bytea NOT NULL,
    purpose text NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, token_hash)
  );
  CREATE INDEX ON short_tokens (tenant_id, user_id);
  CREATE INDEX ON short_tokens (expires_at);

  CREATE TABLE interactive_auth_sessions (
    tenant_id integer NOT NULL,
    session_id text NOT NULL,
    -- A digest of the user, the operation and the request.
    binding text NOT NULL,
    user_id text COLLATE "C",
    operation text NOT NULL,
    description text NOT NULL,
    flows text NOT NULL,
    completed text[] NOT NULL,
    proof text NOT NULL,
    sealed_notes bytea,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, session_id)
  );
  CREATE INDEX ON interactive_auth_sessions (expires_at);

  CREATE TABLE threepids (
    tenant_id integer NOT NULL,
    medium text NOT NULL,
    address text NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    validated_at bigint NOT NULL,
    added_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, medium, address),
    FOREIGN KEY (tenant_id, user_id) REFERENCES users ON DELETE CASCADE
  );
  CREATE INDEX ON threepids (tenant_id, user_id);

  CREATE TABLE threepid_validations (
    tenant_id integer NOT NULL,
    -- A digest of the purpose, the address and the client's secret.
    sid text NOT NULL,
    purpose text NOT NULL,
    medium text NOT NULL,
    address text NOT NULL,
    secret_hash bytea NOT NULL,
    sealed_token bytea NOT NULL,
    send_attempt bigint NOT NULL,
    -- A token that was never sent cannot be guessed at.
    sent boolean NOT NULL DEFAULT false,
    guesses integer NOT NULL DEFAULT 0,
    next_link text,
    validated_at bigint,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, sid)
  );
  CREATE INDEX ON threepid_validations (expires_at);

  CREATE TABLE registration_tokens (
    tenant_id integer NOT NULL,
    token text NOT NULL,
    uses_allowed bigint,
    completed bigint NOT NULL DEFAULT 0,
    expiry_time bigint,
    PRIMARY KEY (tenant_id, token)
  );

  CREATE TABLE registration_nonces (
    tenant_id integer NOT NULL,
    nonce text NOT NULL,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, nonce)
  );
  CREATE INDEX ON registration_nonces (expires_at);

  CREATE TABLE server_notice_rooms (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    sender text COLLATE "C" NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, user_id, sender)
  );
`;
