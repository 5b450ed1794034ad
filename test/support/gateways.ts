import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** A real SMTP server that asks for a password. Call it before `useServer`, and give that `mail.settings`. */
export function useMailServer() {
  const { SMTPServer } = require("smtp-server");
  const { simpleParser } = require("mailparser");
  const messages = [];
  const mail = {
    settings: undefined,
    refusing: false,
    to: (address) => messages.filter(({ recipients }) => recipients.includes(address)),
    lastLinkTo: (address) => /http\S+/.exec(mail.to(address).at(-1).text)[0],
  };
  const smtp = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    onAuth: ({ username, password }, _session, done) =>
      password === "smtp password" ? done(null, { user: username }) : done(new Error("Wrong password")),
    onRcptTo: (_address, _session, done) => done(mail.refusing ? new Error("Not now") : undefined),
    onData(stream, { envelope }, done) {
      simpleParser(stream, (error, message) => {
        messages.push({ ...message, recipients: envelope.rcptTo.map(({ address }) => address) });
        done(error);
      });
    },
  });
  beforeAll(async () => {
    await once(smtp.listen(0, "127.0.0.1"), "listening");
    const { port } = smtp.server.address();
    const login = { username: "insula", password: "smtp password" };
    mail.settings = { from: "Insula <noreply@example.org>", host: "127.0.0.1", port, tls: "none", ...login };
  });
  afterAll(() => new Promise((closed) => smtp.close(closed)));
  return mail;
}

/** `answer` gives `[status, content type, body]`. */
function useGateway(gateway, answer, settingsAt) {
  const server = createServer((request, response) => {
    void request.toArray().then(async (chunks) => {
      const [status, type, body] = await answer(request, Buffer.concat(chunks).toString());
      response.writeHead(status, { "content-type": type, connection: "close" }).end(body);
    });
  });
  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    gateway.settings = settingsAt(`http://127.0.0.1:${server.address().port}`);
  });
  afterAll(() => server.close().closeAllConnections());
  return gateway;
}

export function useSmsGateway() {
  const messages = [];
  const authorization = "Bearer sms key";
  return useGateway(
    { lastCodeTo: (number) => /\d{8}/.exec(messages.findLast(({ to }) => to === number).text)[0] },
    (request, body) => {
      if (request.headers.authorization !== authorization) return [401, "text/plain", "no"];
      messages.push(JSON.parse(body));
      return [202, "text/plain", "queued"];
    },
    (url) => ({ url, authorization }),
  );
}

/** `answers` holds, by push key, a function from a notification to `[status, rejected keys]`. */
export function usePushGateway() {
  const requests = [];
  const to = (pushkey) => requests.filter(({ notification }) => notification.devices[0].pushkey === pushkey);
  const gateway = {
    answers: new Map(),
    attempts: (pushkey) => to(pushkey).length,
    taken: (pushkey) =>
      to(pushkey).flatMap(({ notification, status }) => (status === 200 ? notification : [])),
  };
  return useGateway(
    gateway,
    async (_request, body) => {
      const { notification } = JSON.parse(body);
      const [status, rejected = []] = (await gateway.answers.get(notification.devices[0].pushkey)?.(
        notification,
      )) ?? [200];
      requests.push({ notification, status });
      return [status, "application/json", JSON.stringify({ rejected })];
    },
    (url) => ({ url: `${url}/_matrix/push/v1/notify` }),
  );
}

const WIDGET = `document.querySelector(".g-recaptcha").innerHTML =
  '<label><input type="checkbox" name="g-recaptcha-response" value="solved">I am not a robot</label>';`;

/** Stands in for reCAPTCHA. The only response that passes is "solved". */
export function useCaptchaService() {
  return useGateway(
    {},
    (request, body) => {
      if (request.method === "GET") return [200, "text/javascript", WIDGET];
      const form = new URLSearchParams(body);
      const success = form.get("secret") === "captcha secret" && form.get("response") === "solved";
      return [200, "application/json", JSON.stringify({ success })];
    },
    (url) => ({
      site_key: "site key",
      secret_key: "captcha secret",
      script_url: `${url}/api.js`,
      verify_url: url,
    }),
  );
}

/** A body for `/pushers/set`, with a new pushkey. `data` holds the gateway's `url`. */
export function httpPusher(data) {
  const names = { app_display_name: "App", device_display_name: "Phone", lang: "en" };
  return { ...names, kind: "http", app_id: "org.example", pushkey: crypto.randomUUID(), data };
}
