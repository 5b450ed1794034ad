/** Requests that ask for all that each kind of sync can give, which its schema alone would not. */
export function syncVariants(route, { roomId, userId }) {
  if (!route.path.endsWith("/sync")) return undefined;
  if (route.method === "GET") {
    const events = {
      limit: 2,
      types: ["m.*"],
      not_senders: [userId],
      rooms: [roomId],
      lazy_load_members: true,
    };
    const room = { timeline: events, state: events, ephemeral: { limit: 1 }, include_leave: true };
    return [{ filter: { room, presence: { limit: 1 }, event_fields: ["content.body", "type"] } }];
  }
  const scope = { enabled: true, lists: ["a_b"], rooms: [roomId] };
  const extensions = {
    to_device: { enabled: true, since: "0", limit: 1 },
    e2ee: { enabled: true },
    presence: { enabled: true },
    account_data: scope,
    receipts: scope,
    typing: scope,
  };
  const filters = { is_dm: false, is_encrypted: false, not_room_types: ["a_b"], not_tags: ["a_b"] };
  const [required_state, range] = route.path.includes("/v4/")
    ? [{ include: [{ type: "m.room.name", state_key: "" }], lazy_members: true }, { range: [0, 2] }]
    : [[["m.room.member", "$LAZY"]], { ranges: [[0, 2]] }];
  const config = { timeline_limit: 2, required_state };
  const lists = { a_b: { ...config, ...range, filters } };
  const narrowed = {
    a_b: { ...config, ...range, filters: { spaces: [roomId], room_types: [null], tags: ["a_b"] } },
  };
  return [
    { wholeBody: { conn_id: "a_b", lists, room_subscriptions: { [roomId]: config }, extensions } },
    { wholeBody: { conn_id: "narrowed", lists: narrowed } },
  ];
}
