import { Branding } from "./branding.ts";

test.each([
  { logo_url: "https://CDN.example.org:8443/a%20logo.svg?v=2" },
  { logo_url: "https://bücher.example/logo.png" },
  { accent_color: "#0B57d0" },
])("%j is taken", (branding) => expect(Branding.parse(branding)).toEqual(branding));

test.each([
  { logo_url: "logo.png" },
  { logo_url: "javascript:alert(1)" },
  { logo_url: "data:image/png;base64,AAAA" },
  { logo_url: "https://a.example;script-src/logo.png" },
  { logo_url: "https://a.example,b/logo.png" },
  { logo_url: "https://*.example/logo.png" },
  { logo_url: "https://name:secret@a.example/logo.png" },
  { accent_color: "red" },
  { accent_color: "#0b57d0\n" },
  { accent_color: "#0b57d0}</style>" },
  // What YAML makes of a colour without its quotes.
  { accent_color: null },
])("%j is refused", (branding) => expect(Branding.safeParse(branding).success).toBe(false));
