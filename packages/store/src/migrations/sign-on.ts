export const signOn = `
  -- Keyed by issuer and not by the provider's id, so that pointing an id elsewhere hands over no account.
  CREATE TABLE sso_identities (
    tenant_id integer NOT NULL,
    issuer text NOT NULL,
    subject text NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, issuer, subject),
    UNIQUE (tenant_id, user_id, issuer),
    FOREIGN KEY (tenant_id, user_id) REFERENCES users ON DELETE CASCADE
  );

  -- What a page has left for a later page in the same browser.
  CREATE TABLE browser_notes (
    tenant_id integer NOT NULL,
    -- A digest of the note's kind, its id and the browser's cookie.
    note_hash bytea NOT NULL,
    sealed bytea NOT NULL,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, note_hash)
  );
  CREATE INDEX ON browser_notes (expires_at);

  -- Not swept, since a client with a session must stay. Each registration deletes those that are unused.
  CREATE TABLE oauth_clients (
    tenant_id integer NOT NULL,
    -- A digest of the metadata.
    client_id text NOT NULL,
    metadata text NOT NULL,
    registered_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, client_id)
  );

  -- Authorisation codes and device codes.
  CREATE TABLE oauth_grants (
    tenant_id integer NOT NULL,
    code_hash bytea NOT NULL,
    client_id text NOT NULL,
    scope text NOT NULL,
    state text NOT NULL CHECK (state IN ('pending', 'denied', 'approved', 'spent')),
    user_id text COLLATE "C",
    -- A short token, so that whatever signs the user out everywhere withdraws the approval too.
    sealed_approval bytea,
    redirect_uri text,
    challenge text,
    nonce text,
    user_code text,
    polled_at bigint,
    valid_until bigint NOT NULL,
    -- Later than valid_until, so that an expired code is told from an unknown one.
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, code_hash),
    UNIQUE (tenant_id, user_code)
  );
  CREATE INDEX ON oauth_grants (expires_at);

  CREATE TABLE oauth_sessions (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    client_id text NOT NULL,
    scope text NOT NULL,
    -- A digest of the part that all of the session's refresh tokens share.
    family_hash bytea NOT NULL,
    PRIMARY KEY (tenant_id, user_id, device_id),
    UNIQUE (tenant_id, family_hash),
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE
  );
  CREATE INDEX ON oauth_sessions (tenant_id, client_id);

  CREATE TABLE id_token_keys (
    tenant_id integer PRIMARY KEY,
    sealed_key bytea NOT NULL
  );

  CREATE TABLE cross_signing_approvals (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    -- The one request that was approved, if the page was told of it.
    binding text,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, user_id)
  );
  CREATE INDEX ON cross_signing_approvals (expires_at);
`;
