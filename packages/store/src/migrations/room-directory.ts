export const roomDirectory = `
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
`;
