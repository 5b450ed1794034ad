
  CREATE TABLE migrations (id serial PRIMARY KEY, "timestamp" bigint NOT NULL, name varchar NOT NULL);

-- 10-core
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

-- 20-accounts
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

-- 21-user-data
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

-- 22-sign-on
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

-- 23-encryption
  -- In these tables a digest is that of a key's signed part, so it survives new signatures.
  CREATE TABLE device_keys (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE,
    digest text NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, device_id)
  );

  CREATE TABLE one_time_keys (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE,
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

  CREATE TABLE fallback_keys (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE,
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

  CREATE TABLE dehydrated_devices (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE,
    data text NOT NULL,
    PRIMARY KEY (tenant_id, user_id)
  );

  CREATE TABLE to_device_inbox (
    tenant_id integer NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    device_id text COLLATE "C" NOT NULL,
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE,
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

-- 30-rooms
  CREATE TABLE rooms (
    tenant_id integer NOT NULL,
    nid bigint NOT NULL,
    -- Raised by every write, which commits only if the revision that it read is still the current one.
    revision bigint NOT NULL,
    -- The last change to the timeline or the state.
    position bigint NOT NULL,
    joined_count integer NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    version text NOT NULL,
    state_root text NOT NULL,
    extremities bigint[] NOT NULL,
    PRIMARY KEY (tenant_id, nid),
    CONSTRAINT rooms_by_id UNIQUE (tenant_id, room_id)
  ) WITH (fillfactor = 70);

  CREATE TABLE events (
    tenant_id integer NOT NULL,
    outcome smallint NOT NULL,
    nid bigint NOT NULL,
    room_nid bigint NOT NULL,
    -- Null for an event that is not in the timeline.
    position bigint,
    origin_ts bigint NOT NULL,
    -- The state event that this one took the place of.
    replaces bigint,
    redacted_by bigint,
    event_id text COLLATE "C" NOT NULL,
    type text COLLATE "C" NOT NULL,
    state_key text COLLATE "C",
    sender text COLLATE "C" NOT NULL,
    -- Roots in state_nodes. Null before: the state is unknown. Null after: the same as before.
    state_before text,
    state_after text,
    -- A digest of user, device, endpoint and transaction id.
    txn_key text COLLATE "C",
    txn_device text,
    txn_id text,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, nid),
    CONSTRAINT events_by_id UNIQUE (tenant_id, event_id)
  );
  CREATE INDEX events_timeline ON events (tenant_id, room_nid, position) INCLUDE (nid)
    WHERE position IS NOT NULL;
  CREATE UNIQUE INDEX events_by_transaction ON events (tenant_id, txn_key) WHERE txn_key IS NOT NULL;

  -- State in the event graph: the nodes of a persistent hash trie, named by their content.
  CREATE TABLE state_nodes (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    hash text COLLATE "C" NOT NULL,
    node bytea NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, hash)
  );

  -- State as clients see it: the event is current from from_position up to, but not at, to_position.
  CREATE TABLE room_state (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    from_position bigint NOT NULL,
    to_position bigint,
    event_nid bigint NOT NULL,
    type text COLLATE "C" NOT NULL,
    state_key text COLLATE "C" NOT NULL,
    -- Both are set for member events only.
    membership text,
    server text COLLATE "C",
    forgotten boolean NOT NULL DEFAULT false,
    -- For the user directory: whether the event makes the room public, and a joined member's display name.
    opens_room boolean NOT NULL,
    search_name text,
    PRIMARY KEY (tenant_id, room_nid, type, state_key, from_position)
  );
  CREATE UNIQUE INDEX room_state_current ON room_state (tenant_id, room_nid, type, state_key)
    WHERE to_position IS NULL;
  CREATE INDEX room_state_without_members ON room_state (tenant_id, room_nid)
    WHERE to_position IS NULL AND membership IS NULL;
  CREATE INDEX room_state_open ON room_state (tenant_id, room_nid) WHERE to_position IS NULL AND opens_room;
  CREATE INDEX room_state_begun ON room_state (tenant_id, room_nid, from_position);
  CREATE INDEX room_state_ended ON room_state (tenant_id, room_nid, to_position) WHERE to_position IS NOT NULL;
  CREATE INDEX room_state_by_member ON room_state (tenant_id, state_key, to_position)
    WHERE membership IS NOT NULL;
  CREATE INDEX room_state_by_membership ON room_state (tenant_id, room_nid, membership, from_position)
    WHERE to_position IS NULL AND membership IS NOT NULL;
  CREATE INDEX room_state_by_server ON room_state (tenant_id, room_nid, server)
    WHERE to_position IS NULL AND membership = 'join';

  -- What another server told us of its room, with an invite or in answer to a knock.
  CREATE TABLE stripped_state (
    tenant_id integer NOT NULL,
    event_nid bigint NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, event_nid)
  );

-- 31-room-directory
  CREATE TABLE room_aliases (
    tenant_id integer NOT NULL,
    alias text COLLATE "C" NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    creator text COLLATE "C" NOT NULL,
    CONSTRAINT room_aliases_by_alias PRIMARY KEY (tenant_id, alias)
  );
  CREATE INDEX room_aliases_by_room ON room_aliases (tenant_id, room_id);

  CREATE TABLE published_rooms (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    federates boolean NOT NULL,
    room_type text COLLATE "C",
    -- The name, topic and canonical alias, folded to one case.
    search_text text COLLATE "C" NOT NULL,
    -- The instance id of an application service's network, or empty for the server's own directory.
    network text COLLATE "C" NOT NULL DEFAULT '',
    PRIMARY KEY (tenant_id, room_nid, network)
  );

-- 32-relations
  -- A parent is named by its id, since a child may arrive first. The room leads, so no relation crosses rooms.
  CREATE TABLE relations (
    tenant_id integer NOT NULL,
    -- Whether it has what an edit needs, apart from matching its parent.
    may_replace boolean NOT NULL,
    room_nid bigint NOT NULL,
    nid bigint NOT NULL,
    position bigint NOT NULL,
    origin_ts bigint NOT NULL,
    parent_id text COLLATE "C" NOT NULL,
    event_id text COLLATE "C" NOT NULL,
    rel_type text COLLATE "C" NOT NULL,
    type text COLLATE "C" NOT NULL,
    sender text COLLATE "C" NOT NULL,
    key text COLLATE "C",
    PRIMARY KEY (tenant_id, room_nid, parent_id, sender, rel_type, origin_ts, event_id)
  );
  CREATE INDEX relations_in_order ON relations (tenant_id, room_nid, parent_id, position);
  CREATE INDEX relations_by_type ON relations (tenant_id, room_nid, parent_id, rel_type, position);

  -- Totals over every reply, whoever may see it.
  CREATE TABLE threads (
    tenant_id integer NOT NULL,
    replies integer NOT NULL,
    room_nid bigint NOT NULL,
    latest_position bigint NOT NULL,
    root_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, root_id)
  );
  CREATE INDEX threads_by_activity ON threads (tenant_id, room_nid, latest_position);

  -- MSC2836. Unlike a relation, an edge outlives the redaction of its event.
  CREATE TABLE thread_edges (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    nid bigint NOT NULL,
    position bigint NOT NULL,
    origin_ts bigint NOT NULL,
    event_id text COLLATE "C" NOT NULL,
    parent_id text COLLATE "C" NOT NULL,
    sender text COLLATE "C" NOT NULL,
    rel_type text COLLATE "C",
    PRIMARY KEY (tenant_id, event_id)
  );
  CREATE INDEX thread_edges_by_parent ON thread_edges (tenant_id, parent_id, room_nid, origin_ts, position);

  -- Redactions whose target has not arrived.
  CREATE TABLE early_redactions (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    nid bigint NOT NULL,
    target_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, target_id, nid)
  );

  -- What events held before they were redacted. No client or peer is ever given it.
  CREATE TABLE redacted_originals (
    tenant_id integer NOT NULL,
    nid bigint NOT NULL,
    expires_at bigint NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, nid)
  );
  CREATE INDEX ON redacted_originals (expires_at);

  -- For jumping to a date. The events of 17 minutes share a key, which the index stores once.
  CREATE INDEX events_by_date ON events (tenant_id, room_nid, (origin_ts >> 20)) WHERE position IS NOT NULL;

-- 33-search
  -- The server cuts text into terms and hashes them, so Postgres's locale plays no part and no text is stored.
  CREATE TABLE search_entries (
    tenant_id integer NOT NULL,
    sender_hash integer NOT NULL,
    room_nid bigint NOT NULL,
    position bigint NOT NULL,
    nid bigint NOT NULL,
    -- The event's type, and whether it has a URL.
    kind smallint NOT NULL,
    -- Each has the tenant's id in its upper half. One of them stands for the room.
    terms bigint[] NOT NULL,
    PRIMARY KEY (tenant_id, position, nid)
  );
  -- A send only appends to the pending list. The list is short, because every search reads it and a send merges it.
  CREATE INDEX search_entries_by_term ON search_entries USING gin (terms) WITH (gin_pending_list_limit = 256);

-- 40-ephemeral
  CREATE TABLE receipts (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    position bigint NOT NULL,
    -- How far into the room's timeline the user has read. It never falls.
    event_position bigint NOT NULL,
    ts bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    type text COLLATE "C" NOT NULL,
    -- Empty for an unthreaded receipt.
    thread_id text COLLATE "C" NOT NULL,
    event_id text NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, user_id, type, thread_id)
  );
  CREATE INDEX receipts_by_position ON receipts (tenant_id, room_nid, position);

  CREATE TABLE presence (
    tenant_id integer NOT NULL,
    currently_active boolean NOT NULL,
    position bigint NOT NULL,
    updated_at bigint NOT NULL,
    last_active_at bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    state text NOT NULL,
    status_msg text,
    PRIMARY KEY (tenant_id, user_id)
  );
  CREATE INDEX presence_by_position ON presence (tenant_id, position);
  CREATE INDEX presence_not_offline ON presence (tenant_id, user_id) WHERE state <> 'offline';

  CREATE TABLE delayed_events (
    tenant_id integer NOT NULL,
    delay_ms bigint NOT NULL,
    due_at bigint NOT NULL,
    -- Both are null while the event is scheduled.
    finalised_at bigint,
    expires_at bigint,
    delay_id text COLLATE "C" NOT NULL,
    sender text COLLATE "C" NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    txn_key text COLLATE "C",
    type text NOT NULL,
    state_key text,
    content text NOT NULL,
    -- A finalised event that has neither was cancelled.
    event_id text,
    error text,
    PRIMARY KEY (tenant_id, delay_id)
  );
  CREATE UNIQUE INDEX delayed_events_by_transaction ON delayed_events (tenant_id, txn_key) WHERE txn_key IS NOT NULL;
  CREATE INDEX delayed_events_by_sender ON delayed_events (tenant_id, sender, finalised_at);
  CREATE INDEX delayed_events_by_room ON delayed_events (tenant_id, room_id) WHERE finalised_at IS NULL;
  CREATE INDEX ON delayed_events (expires_at) WHERE expires_at IS NOT NULL;

-- 41-room-lists
  -- What a list of rooms is sorted and filtered by. It is on the room's own row, and in no index, so that a message
  -- costs no write for each member.
  ALTER TABLE rooms
    -- The position of the last change that clients are told of.
    ADD active_at bigint,
    -- The position of the last event of a kind that people would call activity.
    ADD bumped_at bigint,
    -- Where encryption was turned on.
    ADD encrypted_at bigint,
    ADD room_type text;

-- 50-media
  -- A tenant's uploads, and its cache of what can be had again: other servers' media, thumbnails, previews' images.
  CREATE TABLE media (
    tenant_id integer NOT NULL,
    protected boolean NOT NULL DEFAULT false,
    size bigint NOT NULL,
    created_at bigint NOT NULL,
    used_at bigint NOT NULL,
    origin text COLLATE "C" NOT NULL,
    media_id text COLLATE "C" NOT NULL,
    -- Empty for the file itself. Otherwise it says which of the file's thumbnails this is.
    variant text COLLATE "C" NOT NULL,
    -- Null in the cache.
    uploader text COLLATE "C",
    -- The name in storage, below the tenant's id. Made by the server, and never taken from a request.
    object text NOT NULL,
    content_type text NOT NULL,
    file_name text,
    PRIMARY KEY (tenant_id, origin, media_id, variant)
  );
  CREATE INDEX media_by_uploader ON media (tenant_id, uploader) WHERE uploader IS NOT NULL;
  CREATE INDEX media_uploads_by_use ON media (tenant_id, used_at) WHERE uploader IS NOT NULL;
  CREATE INDEX media_cache_by_use ON media (tenant_id, used_at) WHERE uploader IS NULL;

  -- Running totals of media. An account is a user id, 'uploads' for all users together, or 'cache'.
  CREATE TABLE media_usage (
    tenant_id integer NOT NULL,
    files bigint NOT NULL,
    bytes bigint NOT NULL,
    account text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, account)
  );

  -- Apart from media, because another server's file stays quarantined while it is not in the cache.
  CREATE TABLE quarantined_media (
    tenant_id integer NOT NULL,
    origin text COLLATE "C" NOT NULL,
    media_id text COLLATE "C" NOT NULL,
    quarantined_by text NOT NULL,
    PRIMARY KEY (tenant_id, origin, media_id)
  );

  -- Ids that were handed out for content that has yet to come.
  CREATE TABLE pending_media (
    tenant_id integer NOT NULL,
    expires_at bigint NOT NULL,
    media_id text COLLATE "C" NOT NULL,
    creator text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, media_id)
  );
  CREATE INDEX pending_media_by_creator ON pending_media (tenant_id, creator);
  CREATE INDEX pending_media_expiry ON pending_media (expires_at);

-- 60-federation
  -- Whether the event is ours to send to the room's other servers.
  ALTER TABLE events ADD COLUMN outbound boolean NOT NULL DEFAULT false;

  CREATE TABLE server_keys (
    tenant_id integer NOT NULL,
    valid_until bigint NOT NULL,
    expires_at bigint NOT NULL,
    -- An old key still proves events, but no longer requests.
    retired boolean NOT NULL,
    server_name text COLLATE "C" NOT NULL,
    key_id text COLLATE "C" NOT NULL,
    public_key text NOT NULL,
    PRIMARY KEY (tenant_id, server_name, key_id)
  );
  CREATE INDEX ON server_keys (expires_at);

  -- Which events each state event cites as its authority. Auth chains are walked in both directions.
  CREATE TABLE auth_edges (
    tenant_id integer NOT NULL,
    event_nid bigint NOT NULL,
    auth_nid bigint NOT NULL,
    PRIMARY KEY (tenant_id, event_nid, auth_nid)
  );
  CREATE INDEX auth_edges_reversed ON auth_edges (tenant_id, auth_nid, event_nid);

  -- A stretch of a timeline whose events are still on other servers. They take the positions from top down to
  -- bottom, newest first, and next is the highest that is free.
  CREATE TABLE history_gaps (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    bottom bigint NOT NULL,
    top bigint NOT NULL,
    next bigint NOT NULL,
    -- Set if the gap lies before a join of ours: the depth of that join. Below an island, the depth reached.
    join_depth bigint,
    -- The newest events that are known to be missing. None, once the gap is closed.
    edges text[] NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, bottom)
  );

  -- While a join is under way, the room's events are held instead of dropped.
  CREATE TABLE pending_joins (
    tenant_id integer NOT NULL,
    expires_at bigint NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    attempt text NOT NULL,
    PRIMARY KEY (tenant_id, room_id, attempt)
  );
  CREATE INDEX ON pending_joins (expires_at);

  -- The server that took a knock on a room that we are not in.
  CREATE TABLE remote_knocks (
    tenant_id integer NOT NULL,
    event_nid bigint NOT NULL,
    server text NOT NULL,
    PRIMARY KEY (tenant_id, event_nid)
  );

  CREATE TABLE inbound_transactions (
    tenant_id integer NOT NULL,
    expires_at bigint NOT NULL,
    origin text COLLATE "C" NOT NULL,
    txn_id text COLLATE "C" NOT NULL,
    reply text NOT NULL,
    PRIMARY KEY (tenant_id, origin, txn_id)
  );
  CREATE INDEX ON inbound_transactions (expires_at);

  -- Events, as they were sent to us, that wait for their history or for a join.
  CREATE TABLE held_events (
    tenant_id integer NOT NULL,
    seq bigint GENERATED ALWAYS AS IDENTITY,
    expires_at bigint NOT NULL,
    origin text COLLATE "C" NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, origin, room_id, seq)
  );
  CREATE INDEX ON held_events (expires_at);

  CREATE TABLE destinations (
    tenant_id integer NOT NULL,
    -- Counts the transactions that were made up, and fences each step of sending one.
    serial bigint NOT NULL DEFAULT 0,
    failures integer NOT NULL DEFAULT 0,
    failed_at bigint NOT NULL DEFAULT 0,
    retry_at bigint NOT NULL DEFAULT 0,
    -- After a long outage, only the newest event of each room is queued.
    catching_up boolean NOT NULL DEFAULT false,
    destination text COLLATE "C" NOT NULL,
    -- The transaction that has yet to be acknowledged.
    txn_id text,
    txn_body text,
    PRIMARY KEY (tenant_id, destination)
  ) WITH (fillfactor = 50);

  CREATE TABLE outbound_pdus (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    room_nid bigint NOT NULL,
    event_nid bigint NOT NULL,
    destination text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, destination, position)
  );

  CREATE TABLE outbound_edus (
    tenant_id integer NOT NULL,
    seq bigint GENERATED ALWAYS AS IDENTITY,
    expires_at bigint,
    destination text COLLATE "C" NOT NULL,
    -- A later EDU with the same key takes this one's place.
    key text COLLATE "C",
    json text NOT NULL,
    PRIMARY KEY (tenant_id, destination, seq)
  );
  CREATE UNIQUE INDEX outbound_edus_by_key ON outbound_edus (tenant_id, destination, key) WHERE key IS NOT NULL;
  CREATE INDEX ON outbound_edus (expires_at) WHERE expires_at IS NOT NULL;

-- 61-federation-edus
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

-- 62-partial-state
  -- Whether the room's state lacks the members that were left out of the answer to our join.
  ALTER TABLE rooms ADD COLUMN is_partial boolean NOT NULL DEFAULT false;

  CREATE TABLE partial_joins (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    join_nid bigint NOT NULL,
    -- Where the state became whole. Null until then.
    whole_at bigint,
    -- Those that were said to be in the room. They count as joined until whole_at.
    servers text[] COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, room_nid)
  );

  -- Events that were judged while their room's state was partial, in the order in which they must be judged again.
  CREATE TABLE provisional_events (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    seq bigint NOT NULL,
    event_nid bigint NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, seq)
  );

-- 70-notifications
  -- The root of the thread that a live event counts in, and what the local members' push rules made of the event.
  -- The verdict is null if it notifies no one.
  ALTER TABLE events ADD COLUMN thread_id text COLLATE "C", ADD COLUMN verdict text COLLATE "C";
  CREATE INDEX events_in_threads ON events (tenant_id, room_nid, position) WHERE thread_id IS NOT NULL;
  CREATE INDEX events_highlighted ON events (tenant_id, room_nid, position) WHERE verdict LIKE '%"highlight"%';

  -- Lists of members that are too long to repeat in each verdict, named by their content.
  CREATE TABLE verdict_groups (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    digest text COLLATE "C" NOT NULL,
    user_ids text[] NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, digest)
  );

  -- The latest word on each thread from each user. An unsubscription is kept, to tell their other devices.
  CREATE TABLE thread_subscriptions (
    tenant_id integer NOT NULL,
    room_nid bigint NOT NULL,
    position bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    -- The thread's root.
    event_id text COLLATE "C" NOT NULL,
    -- manual, automatic or unsubscribed.
    state text NOT NULL,
    PRIMARY KEY (tenant_id, room_nid, user_id, event_id)
  );
  CREATE INDEX thread_subscriptions_by_thread ON thread_subscriptions (tenant_id, event_id);
  CREATE INDEX thread_subscriptions_by_user ON thread_subscriptions (tenant_id, user_id, position);

  -- A pusher has a device or an address, and is deleted with it.
  CREATE TABLE pushers (
    tenant_id integer NOT NULL,
    badge integer NOT NULL DEFAULT 0,
    streak integer NOT NULL DEFAULT 0,
    wait_until bigint NOT NULL DEFAULT 0,
    since bigint NOT NULL,
    set_at bigint NOT NULL,
    -- A digest of the next three.
    pusher_id text COLLATE "C" NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    app_id text COLLATE "C" NOT NULL,
    pushkey text COLLATE "C" NOT NULL,
    device_id text COLLATE "C",
    medium text,
    address text,
    json text NOT NULL,
    PRIMARY KEY (tenant_id, pusher_id),
    FOREIGN KEY (tenant_id, user_id, device_id) REFERENCES devices ON DELETE CASCADE,
    FOREIGN KEY (tenant_id, medium, address) REFERENCES threepids ON DELETE CASCADE
  ) WITH (fillfactor = 80);
  CREATE INDEX pushers_by_user ON pushers (tenant_id, user_id, device_id);
  CREATE INDEX pushers_by_key ON pushers (tenant_id, app_id, pushkey);
  CREATE INDEX pushers_by_address ON pushers (tenant_id, medium, address) WHERE address IS NOT NULL;

  CREATE TABLE pusher_queue (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    event_nid bigint NOT NULL,
    expires_at bigint NOT NULL,
    pusher_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (tenant_id, pusher_id, position)
  );
  CREATE INDEX ON pusher_queue (expires_at);

-- 71-application-services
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

-- 80-identity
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

-- 90-operator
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

-- 91-placement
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

-- 93-administration
  -- An administrator's label, which changes nothing.
  ALTER TABLE users ADD COLUMN user_type text;

  ALTER TABLE reports ADD COLUMN id bigint NOT NULL DEFAULT 0;
  CREATE INDEX reports_by_id ON reports (tenant_id, id);

  -- Messages that were sent before this time have been purged, and must not come back as news.
  ALTER TABLE rooms ADD COLUMN purged_before bigint;
  CREATE INDEX events_outside_timeline ON events (tenant_id, room_nid) WHERE position IS NULL;

  CREATE TABLE blocked_rooms (
    tenant_id integer NOT NULL,
    -- True for the block that lasts only while the room is being deleted.
    temporary boolean NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    blocked_by text NOT NULL,
    PRIMARY KEY (tenant_id, room_id, temporary)
  );

  -- All that is left of a purged room: how its local members' stays ended, for the clients that have yet to hear.
  CREATE TABLE departures (
    tenant_id integer NOT NULL,
    position bigint NOT NULL,
    origin_ts bigint NOT NULL,
    expires_at bigint NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    room_id text COLLATE "C" NOT NULL,
    event_id text NOT NULL,
    sender text NOT NULL,
    membership text NOT NULL,
    PRIMARY KEY (tenant_id, user_id, room_id)
  );
  CREATE INDEX ON departures (expires_at);

  -- Long work that an administrator asked for. A job does it, and this row outlives the job.
  CREATE TABLE admin_tasks (
    tenant_id integer NOT NULL,
    started_at bigint NOT NULL,
    -- Null while it runs.
    expires_at bigint,
    task_id text COLLATE "C" NOT NULL,
    kind text NOT NULL,
    -- The id of a room or a user.
    subject text COLLATE "C" NOT NULL,
    status text NOT NULL,
    error text,
    state text NOT NULL,
    PRIMARY KEY (tenant_id, task_id)
  );
  CREATE INDEX admin_tasks_by_subject ON admin_tasks (tenant_id, kind, subject);
  CREATE UNIQUE INDEX admin_tasks_running ON admin_tasks (tenant_id, kind, subject) WHERE expires_at IS NULL;
  CREATE INDEX ON admin_tasks (expires_at);
