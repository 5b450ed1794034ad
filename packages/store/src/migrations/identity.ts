export const identity = `
  -- The homeserver's side.

  -- Where each user has published an address, so that it can be withdrawn.
  CREATE TABLE published_threepids (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    medium text NOT NULL,
    address text NOT NULL,
    id_server text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, medium, address, id_server),
    FOREIGN KEY (tenant_id, user_id) REFERENCES users ON DELETE CASCADE
  );

  -- The authorisation rules would let one m.room.third_party_invite be used any number of times.
  CREATE TABLE third_party_invite_uses (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    token text NOT NULL,
    invitee text NOT NULL,
    -- False while the invite is being made.
    spent boolean NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, token)
  );

  -- The identity service. Its users may be of any server.

  CREATE TABLE identity_secrets (
    tenant_id integer PRIMARY KEY,
    sealed_seed bytea NOT NULL,
    pepper text NOT NULL,
    pepper_made_at bigint NOT NULL
  );

  CREATE TABLE identity_tokens (
    tenant_id integer NOT NULL,
    token_hash bytea NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, token_hash)
  );
  CREATE INDEX ON identity_tokens (tenant_id, user_id);
  CREATE INDEX ON identity_tokens (expires_at);

  CREATE TABLE identity_acceptances (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    policy text NOT NULL,
    version text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, policy)
  );

  CREATE TABLE identity_bindings (
    tenant_id integer NOT NULL,
    medium text NOT NULL,
    address text NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    -- With the current pepper.
    lookup_hash bytea NOT NULL,
    PRIMARY KEY (tenant_id, medium, address)
  );
  CREATE INDEX ON identity_bindings (tenant_id, lookup_hash);
  CREATE INDEX ON identity_bindings (tenant_id, user_id);

  CREATE TABLE identity_invitations (
    tenant_id integer NOT NULL,
    token text NOT NULL,
    address text NOT NULL,
    room_id text NOT NULL,
    sender text NOT NULL,
    -- The request to store it, less the parameters that nothing reads.
    details text NOT NULL,
    -- Only the email holds the private half.
    public_key text NOT NULL,
    -- Who has shown that the address is theirs.
    recipient text,
    delivered boolean NOT NULL DEFAULT false,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, token)
  );
  CREATE INDEX ON identity_invitations (tenant_id, address);
  CREATE INDEX ON identity_invitations (tenant_id, public_key);
  CREATE INDEX ON identity_invitations (expires_at);
`;
