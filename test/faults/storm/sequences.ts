/** Says how `actual` differs from `expected`, a list with no repeats, or gives nothing. */
export function difference(what, expected, actual) {
  const [wanted, got] = [new Set(expected), new Set()];
  const repeated = actual.filter((item) => got.size === got.add(item).size);
  const missing = expected.filter((item) => !got.has(item));
  const strange = actual.filter((item) => !wanted.has(item));
  const show = (items) => `${items.length}, such as "${items[0]}"`;
  if (repeated.length > 0) return `${what}: repeated ${show(repeated)}`;
  if (missing.length > 0) return `${what}: missing ${show(missing)}`;
  if (strange.length > 0) return `${what}: never sent ${show(strange)}`;
  const index = expected.findIndex((item, at) => actual[at] !== item);
  return index < 0 ? undefined : `${what}: "${actual[index]}" came in the place of "${expected[index]}"`;
}

/** The bodies of the messages among the events. */
export function messagesIn(events) {
  return events.flatMap(({ type, content }) => (type === "m.room.message" ? [content.body] : []));
}

/** A transaction may be repeated under its id, and is then taken once. Gives the bodies, and a complaint if a repeat differed. */
export function onceEach(what, transactions) {
  const bodies = new Map();
  let changed;
  for (const [id, body] of transactions) {
    if (!bodies.has(id)) bodies.set(id, body);
    else if (JSON.stringify(bodies.get(id)) !== JSON.stringify(body))
      changed = `${what}: transaction ${id} changed when it was repeated`;
  }
  return [[...bodies.values()], changed];
}
