import { EgressError, type Exchange } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { describeError, Semaphore, UnavailableError } from "@insula/runtime";
import { perTenant, type Tenant } from "@insula/tenants";
import type { Medium } from "./addresses.ts";

const SMTP_TIMEOUT_MS = 10_000;
const smtpSlots = perTenant(() => new Semaphore(4, 100));

/** The media that the tenant can send to. */
export function reachableMedia({ settings }: Tenant): Medium[] {
  return [...(settings.email ? ["email" as const] : []), ...(settings.sms ? ["msisdn" as const] : [])];
}

export function unsupportedMedium(medium: Medium): MatrixError {
  const what = medium === "email" ? "email" : "text messages";
  return new MatrixError(400, "M_THREEPID_MEDIUM_NOT_SUPPORTED", `This server is not set up to send ${what}`);
}

interface Email {
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly html?: string;
  /** Pictures that `html` shows by `cid:` URLs. */
  readonly attachments?: { cid: string; contentType: string; content: Buffer }[];
  readonly headers?: Readonly<Record<string, string>>;
}

export async function sendEmail(tenant: Tenant, email: Email): Promise<void> {
  if (tenant.settings.email === undefined) throw unsupportedMedium("email");
  const { from, host, port, tls, username, password } = tenant.settings.email;
  const { createTransport } = await import("nodemailer");
  const transport = createTransport({
    host,
    port,
    secure: tls === "implicit",
    requireTLS: tls === "starttls",
    ignoreTLS: tls === "none",
    auth: username === undefined ? undefined : { user: username, pass: password },
    connectionTimeout: SMTP_TIMEOUT_MS,
    greetingTimeout: SMTP_TIMEOUT_MS,
    socketTimeout: SMTP_TIMEOUT_MS,
  });
  await smtpSlots(tenant).run(async () => {
    try {
      const headers = { ...email.headers, "auto-submitted": "auto-generated" };
      await transport.sendMail({ ...email, from, headers });
    } catch (error) {
      throw new UnavailableError(`The mail server did not take a message: ${describeError(error)}`);
    }
  });
}

/** `msisdn` is the number's E.164 digits. */
export async function sendSms(
  { tenant, egress }: Pick<Exchange, "tenant" | "egress">,
  msisdn: string,
  text: string,
): Promise<void> {
  if (tenant.settings.sms === undefined) throw unsupportedMedium("msisdn");
  const { url, authorization } = tenant.settings.sms;
  try {
    const { status } = await egress.request({
      url,
      method: "POST",
      headers: { "content-type": "application/json", ...(authorization && { authorization }) },
      body: JSON.stringify({ to: `+${msisdn}`, text }),
    });
    if (status >= 300) throw new UnavailableError(`The SMS gateway answered ${status}`);
  } catch (error) {
    throw error instanceof EgressError ? new UnavailableError(error.message) : error;
  }
}
