export const roomLists = `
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
`;
