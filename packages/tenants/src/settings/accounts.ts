import {
  DEFAULT_ROOM_VERSION,
  ROOM_VERSIONS,
  isValidNewLocalpart,
  RoomAlias,
  RoomId,
  UserId,
} from "@insula/protocol";
import { z } from "zod";

const WebUrl = z.url({ protocol: /^https?$/ });
const Text = z.string().min(1);

const PasswordPolicy = z.strictObject({
  minimum_length: z.int().min(1).max(512).default(1),
  require_digit: z.boolean().default(false),
  require_lowercase: z.boolean().default(false),
  require_uppercase: z.boolean().default(false),
  require_symbol: z.boolean().default(false),
});

const Recaptcha = z.strictObject({
  site_key: Text,
  secret_key: Text,
  script_url: WebUrl.default("https://www.recaptcha.net/recaptcha/api.js"),
  verify_url: WebUrl.default("https://www.recaptcha.net/recaptcha/api/siteverify"),
});

export const Terms = z.strictObject({
  version: Text,
  /** By document, and then by language. */
  policies: z.record(Text, z.record(Text, z.strictObject({ name: Text, url: WebUrl }))),
  /** Whether existing users, too, must accept this version before they go on. */
  enforce: z.boolean().default(false),
});

const Email = z.strictObject({
  from: Text,
  host: Text,
  port: z.int().min(1).max(65_535).default(587),
  tls: z.enum(["starttls", "implicit", "none"]).default("starttls"),
  username: Text.optional(),
  password: Text.optional(),
});

const Contact = z
  .strictObject({
    role: Text.default("m.role.admin"),
    matrix_id: UserId.optional(),
    email_address: z.email().optional(),
  })
  .refine((contact) => contact.matrix_id ?? contact.email_address, "needs a matrix_id or an email_address");

const Support = z
  .strictObject({ contacts: z.array(Contact).min(1).optional(), support_page: WebUrl.optional() })
  .refine((support) => support.contacts ?? support.support_page, "needs contacts or a support_page");

const ServerNotices = z.strictObject({
  localpart: z.string().refine(isValidNewLocalpart, "is not a valid user name").default("_server"),
  display_name: Text.default("Server Notices"),
  room_name: Text.default("Server Notices"),
});

/** See docs/accounts.md. */
export const accountSettings = {
  /** What pages and messages call the tenant. The default is its server name. */
  display_name: Text.optional(),
  registration: z.enum(["closed", "open", "token"]).default("closed"),
  registration_requires: z.array(z.enum(["email", "msisdn"])).default([]),
  registration_shared_secret: Text.optional(),
  guest_access: z.boolean().default(false),
  default_room_version: z.enum([...ROOM_VERSIONS.keys()]).default(DEFAULT_ROOM_VERSION.id),
  /** See docs/user-data.md. */
  empty_account_data_deletes: z.boolean().default(false),
  auto_join_rooms: z
    .array(z.union([RoomAlias, RoomId]))
    .max(50)
    .default([]),
  password_login: z.boolean().default(true),
  password_policy: PasswordPolicy.prefault({}),
  refreshable_token_seconds: z.number().positive().default(300),
  unrefreshable_token_seconds: z.number().positive().optional(),
  recaptcha: Recaptcha.optional(),
  terms: Terms.optional(),
  email: Email.optional(),
  sms: z.strictObject({ url: WebUrl, authorization: Text.optional() }).optional(),
  support: Support.optional(),
  server_notices: ServerNotices.prefault({}),
  /** Further keys for /.well-known/matrix/client. */
  well_known_client: z.record(z.string(), z.json()).default({}),
};
