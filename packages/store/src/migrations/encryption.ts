const OF_DEVICE = `
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE`;

export const encryption = `
  -- In these tables a digest is that of a key's signed part, so it survives new signatures.
  CREATE TABLE device_keys (${OF_DEVICE},
    digest text NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, device_id)
  );

  CREATE TABLE one_time_keys (${OF_DEVICE},
    algorithm text COLLATE "C" NOT NULL,
    key_id text COLLATE "C" NOT NULL,
    digest text NOT NULL,
    json text NOT NULL,
    position bigint NOT NULL,
    -- Set when the key is claimed. The row stays a while, so that a repeated upload does not offer it again.
    expires_at bigint,
    PRIMARY KEY (tenant_id, user_id, device_id, algorithm, key_id)
  );
  CREATE INDEX one_time_keys_unclaimed ON one_time_keys (tenant_id, user_id, device_id, algorithm, position)
    WHERE expires_at IS NULL;
  CREATE INDEX ON one_time_keys (expires_at) WHERE expires_at IS NOT NULL;

  CREATE TABLE fallback_keys (${OF_DEVICE},
    algorithm text COLLATE "C" NOT NULL,
    key_id text NOT NULL,
    digest text NOT NULL,
    json text NOT NULL,
    used boolean NOT NULL DEFAULT false,
    PRIMARY KEY (tenant_id, user_id, device_id, algorithm)
  );

  CREATE TABLE cross_signing_keys (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    usage text NOT NULL,
    public_key text NOT NULL,
    digest text NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, usage)
  );

  -- Signatures on the key of user_id that has this digest. That user may be remote.
  CREATE TABLE key_signatures (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    signer text COLLATE "C" NOT NULL,
    digest text COLLATE "C" NOT NULL,
    -- Which of the signer's keys: a newer one in the same role replaces the signature of the older.
    role text COLLATE "C" NOT NULL,
    key_id text NOT NULL,
    signature text NOT NULL,
    -- The signer's device that signs or is signed, if one is.
    device_id text COLLATE "C",
    PRIMARY KEY (tenant_id, signer, user_id, digest, role),
    FOREIGN KEY (tenant_id, signer, device_id) REFERENCES devices ON DELETE CASCADE
  );

  -- When each user's keys last changed: for everyone, or for one viewer who has signed them.
  CREATE TABLE device_list_changes (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    viewer text COLLATE "C" NOT NULL,
    position bigint NOT NULL,
    PRIMARY KEY (tenant_id, user_id, viewer)
  );
  CREATE INDEX ON device_list_changes (tenant_id, position);

  CREATE TABLE dehydrated_devices (${OF_DEVICE},
    data text NOT NULL,
    PRIMARY KEY (tenant_id, user_id)
  );

  CREATE TABLE to_device_inbox (${OF_DEVICE},
    position bigint NOT NULL,
    sender text COLLATE "C" NOT NULL,
    -- The weight of all that the device was sent since its inbox was last empty, up to this message.
    arrived bigint NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, device_id, position)
  );

  -- Each row is the content of an m.direct_to_device EDU.
  CREATE TABLE to_device_outbox (
    tenant_id integer NOT NULL,
    destination text COLLATE "C" NOT NULL,
    position bigint NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, destination, position)
  );

  CREATE TABLE to_device_transactions (
    tenant_id integer NOT NULL,
    key text COLLATE "C" NOT NULL,
    expires_at bigint NOT NULL,
    PRIMARY KEY (tenant_id, key)
  );
  CREATE INDEX ON to_device_transactions (expires_at);

  -- A deleted backup keeps its row, so that its number is never used again.
  CREATE TABLE key_backups (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    version bigint NOT NULL,
    algorithm text NOT NULL,
    auth_data text NOT NULL,
    etag bigint NOT NULL DEFAULT 0,
    count bigint NOT NULL DEFAULT 0,
    deleted boolean NOT NULL DEFAULT false,
    PRIMARY KEY (tenant_id, user_id, version)
  );

  CREATE TABLE backed_up_keys (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    version bigint NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    session_id text COLLATE "C" NOT NULL,
    is_verified boolean NOT NULL,
    first_message_index bigint NOT NULL,
    forwarded_count bigint NOT NULL,
    session_data text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, version, room_id, session_id)
  );
`;
