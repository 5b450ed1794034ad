import { checkDelivery } from "./delivery.ts";

const SENT = new Map([
  ["a", ["a1", "a2"]],
  ["b", ["b1"]],
]);

function checking(ids) {
  const events = ids.split(" ").map((id) => ({ type: "m.room.message", sender: id[0], event_id: id }));
  return () => checkDelivery(SENT, [{ type: "m.room.create", sender: "c" }, ...events]);
}

test("senders may interleave", () => expect(checking("a1 b1 a2")).not.toThrow());

test.each([
  ["lost", "a1 b1", /sent 2, and 1 arrived/],
  ["repeated", "a1 a1 b1", /twice/],
  ["out of order", "a2 a1 b1", /Message 0 of a is a2/],
  ["never sent", "a1 a2 b1 c1", /sent nothing/],
])("a message that is %s fails the benchmark", (_, ids, message) => expect(checking(ids)).toThrow(message));

test("so does one that is altered", () => {
  const holding = (body) => () => {
    const event = {
      type: "m.room.message",
      sender: "a",
      event_id: "a1",
      content: { msgtype: "m.text", body },
    };
    checkDelivery(new Map([["a", ["a1"]]]), [event], "Hello");
  };
  expect(holding("Hello")).not.toThrow();
  expect(holding("Hallo")).toThrow(/a1 was altered/);
});
