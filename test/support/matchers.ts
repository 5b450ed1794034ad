expect.extend({
  toBeError(reply, status, errcode) {
    const got = `${reply.status} ${JSON.stringify(reply.body)?.slice(0, 1000)}`;
    return {
      pass: reply.status === status && reply.body?.errcode === errcode,
      message: () => `Expected ${this.isNot ? "anything but " : ""}${status} ${errcode}, and got ${got}`,
    };
  },
});
