export const media = `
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
`;
