import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import sharp from "sharp";
import { useServer } from "../../support/index.ts";
import { download, picture, pixelBomb, shapeOf, thumbnail, upload, watchFiles } from "../../support/media.ts";

const server = useServer();
let alice;
let bomb;

beforeAll(async () => {
  alice = await server.register();
  bomb = pixelBomb();
});

const uploadImage = async (image, format = "png") =>
  upload(alice, await image.toFormat(format).toBuffer(), `image/${format}`);

describe("thumbnails", () => {
  test.each([
    ["png", { width: 100, height: 100 }, "png 100x50"],
    ["png", { width: 96, height: 48, method: "crop" }, "png 96x48"],
    ["jpeg", { width: 32, height: 32, method: "crop" }, "jpeg 32x32"],
    ["jpeg", { width: 300, height: 300, method: "crop" }, "jpeg 200x200"],
    ["jpeg", { width: 50, height: 50, animated: true }, "jpeg 50x25"],
    ["webp", { width: 1, height: 1000 }, "jpeg 1x1"],
    ["avif", { width: 800, height: 600, method: "crop" }, "jpeg 400x200"],
  ])("of a 400x200 %s, asked for as %j, is a %s", async (format, query, expected) => {
    const reply = await thumbnail(alice, await uploadImage(picture(400, 200), format), query);
    expect(await shapeOf(reply)).toBe(expected);
    const [kind] = expected.split(" ");
    expect(reply.headers).toMatchObject({
      "content-type": `image/${kind}`,
      "content-disposition": `inline; filename="thumbnail.${kind}"`,
    });
  });

  test("of an image that is small enough are the image itself, under its real type", async () => {
    const bytes = await picture(20, 10).png().toBuffer();
    const media = await upload(alice, bytes, "image/svg+xml");
    for (let time = 0; time < 2; time++) {
      const reply = await thumbnail(alice, media);
      expect([reply.headers["content-type"], reply.bytes.equals(bytes)]).toEqual(["image/png", true]);
    }
  });

  test("are turned as EXIF says", async () => {
    const media = await uploadImage(picture(400, 200).withMetadata({ orientation: 6 }), "jpeg");
    const reply = await thumbnail(alice, media, { width: 100, height: 100 });
    expect(await shapeOf(reply)).toBe("jpeg 50x100");
    // A quarter turn to the right puts the red half on top.
    const pixels = await sharp(reply.bytes).raw().toBuffer();
    expect([pixels[49 * 3] > 200, pixels.at(-1) > 200]).toEqual([true, true]);
    expect((await sharp(reply.bytes).metadata()).exif).toBeUndefined();
  });

  test("move only when asked to", async () => {
    const raw = { width: 64, height: 3 * 32, channels: 3, pageHeight: 32 };
    const media = await uploadImage(sharp(randomBytes(64 * 96 * 3), { raw }), "gif");
    const shape = async (query) => shapeOf(await thumbnail(alice, media, query));
    expect(await shape({ width: 32, height: 32, animated: true })).toBe("webp 32x16, 3 frames");
    expect(await shape({ width: 16, height: 16, method: "crop", animated: true })).toBe(
      "webp 16x16, 3 frames",
    );
    expect(await shape({ width: 32, height: 32 })).toBe("png 32x16");
    expect(await shape({ width: 96, height: 96, animated: true })).toBe("gif 64x32, 3 frames");
    expect(await shape({ width: 96, height: 96, animated: false })).toBe("png 64x32");
  });

  test.each([
    [500, "webp 4x4, 500 frames"],
    [501, "png 4x4"],
  ])("of an animation of %i frames are a %s", async (frames, expected) => {
    // Frames that are alike would be merged.
    const pixels = Buffer.concat(
      Array.from({ length: frames }, (_, n) => Buffer.alloc(8 * 8 * 3, (n % 2) * 255)),
    );
    const raw = { width: 8, height: 8 * frames, channels: 3, pageHeight: 8 };
    const media = await uploadImage(sharp(pixels, { raw }), "gif");
    expect(await shapeOf(await thumbnail(alice, media, { width: 4, height: 4, animated: true }))).toBe(
      expected,
    );
  });

  test("are made once, however many ask", async () => {
    const made = async () => {
      const replicas = server.deployment.replicas.filter(({ services }) => services.includes("media"));
      const pages = await Promise.all(
        replicas.map(async ({ opsUrl }) => (await fetch(`${opsUrl}/metrics`)).text()),
      );
      return pages.reduce(
        (sum, page) =>
          sum + Number(/thumbnails_made_total\S*format="jpeg",method="scale"\S* (\d+)/.exec(page)?.[1] ?? 0),
        0,
      );
    };
    const media = await uploadImage(picture(1500, 1500), "jpeg");
    const files = await watchFiles(server);
    const [madeBefore, filesBefore] = [await made(), (await files()).length];
    const replies = await Promise.all(Array.from({ length: 20 }, () => thumbnail(alice, media)));
    replies.push(await thumbnail(alice, media));
    expect(new Set(await Promise.all(replies.map(shapeOf)))).toEqual(new Set(["jpeg 32x32"]));
    expect([await made(), (await files()).length]).toEqual([madeBefore + 1, filesBefore + 1]);
  });

  test("are refused for a pixel bomb, a truncated image, HTML, SVG and an empty file", async () => {
    expect(await thumbnail(alice, await upload(alice, bomb, "image/png"))).toBeError(413, "M_TOO_LARGE");
    const noise = () => sharp(randomBytes(200 * 200 * 3), { raw: { width: 200, height: 200, channels: 3 } });
    const cut = (bytes) => bytes.subarray(0, bytes.length / 2);
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg" width="99" height="99"><rect width="9" height="9"/></svg>';
    for (const [bytes, type] of [
      [cut(await noise().png().toBuffer()), "image/png"],
      [cut(await noise().jpeg().toBuffer()), "image/jpeg"],
      [await noise().tiff().toBuffer(), "image/tiff"],
      ["<script>alert(1)</script>", "text/html"],
      ["<script>alert(1)</script>", "image/png"],
      [svg, "image/svg+xml"],
      [svg, "image/png"],
      ["", "image/png"],
    ]) {
      expect(await thumbnail(alice, await upload(alice, bytes, type))).toBeError(400, "M_UNKNOWN");
    }
  });

  test("need a size of whole pixels", async () => {
    const media = await uploadImage(picture(8, 8));
    expect(await thumbnail(alice, media, { width: 8 })).toBeError(400, "M_MISSING_PARAM");
    for (const width of [0, -1, 1.5])
      expect(await thumbnail(alice, media, { width, height: 8 })).toBeError(400, "M_INVALID_PARAM");
  });
});

describe("previews of URLs", () => {
  const pages = new Map();
  const visits = [];
  const site = createServer((request, response) => {
    visits.push(request.headers.host + request.url);
    const [headers, body, status = 200] = pages.get(request.url.split("?")[0]) ?? [{}, "", 404];
    response.writeHead(status, headers).end(body);
  });
  let origin;
  let image;

  function serve(body, type = "text/html", name = `/${pages.size}`) {
    pages.set(name, [{ "content-type": type }, body]);
    return origin + name;
  }
  function redirect(location, name = `/${pages.size}`) {
    pages.set(name, [{ location }, "", 302]);
    return origin + name;
  }
  const ask = (url, user = alice) =>
    user.request("GET", "/_matrix/client/v1/media/preview_url", { query: { url } });
  const preview = (url) => alice.get("/_matrix/client/v1/media/preview_url", { url });
  const og = (name, content) => `<meta property="og:${name}" content="${content}">`;

  beforeAll(async () => {
    await once(site.listen(0, "127.0.0.1"), "listening");
    origin = `http://127.0.0.1:${site.address().port}`;
    image = await picture(40, 30).png().toBuffer();
    serve(image, "image/png", "/pictures/a.png");
  });
  afterAll(() => site.close().closeAllConnections());

  test("are off until the tenant turns them on", async () => {
    expect(await ask(serve("<title>A</title>"))).toBeError(403, "M_FORBIDDEN");
    expect(visits).toEqual([]);
  });

  describe("once they are on", () => {
    beforeAll(() => {
      const oembed = [{ urls: [`${origin}/posts/*`], endpoint: `${origin}/listed` }];
      return server.configure({ media: { previews: { enabled: true, deny_hosts: ["LOCAL*"], oembed } } });
    });

    test("give Open Graph's properties and a copy of the image, and fetch a page once", async () => {
      const head = og("title", "Tides &amp; ferries") + og("type", "article") + og("image", "a.png");
      const page = serve(
        `<title>Other</title>${head}${og("image:width", 999)}`,
        "text/html",
        "/pictures/page",
      );
      const url = redirect(page);
      const [first, ...others] = await Promise.all([url, `${url}#end`, url, url].map(preview));
      expect(first).toEqual({
        "og:title": "Tides & ferries",
        "og:type": "article",
        "og:image": expect.stringContaining(`mxc://${server.name}/`),
        "og:image:type": "image/png",
        "og:image:width": 40,
        "og:image:height": 30,
        "matrix:image:size": image.length,
      });
      expect([...others, await preview(url)]).toEqual([first, first, first, first]);
      expect(visits.filter((visit) => visit.endsWith("/pictures/page"))).toHaveLength(1);
      expect((await download(alice, first["og:image"].slice(6))).bytes.equals(image)).toBe(true);
    });

    test("fall back on the title and the first paragraphs, and describe a bare image", async () => {
      const html =
        "<title> The\n quay </title><nav><p>Menu</nav><p>Boats <b>leave</b><script>x()</script><p>daily.";
      expect(await preview(serve(html))).toEqual({
        "og:title": "The quay",
        "og:description": "Boats leave daily.",
      });
      expect(await preview(`${origin}/pictures/a.png`)).toMatchObject({ "og:image:width": 40 });
      expect(await preview(serve("PK", "application/zip"))).toEqual({});
    });

    test.each([
      ["text/html; charset=windows-1251", "", "cff0e8e2e5f2", "Привет"],
      ["text/html", '<meta charset="Shift_JIS">', "93fa967b", "日本"],
      ["text/html; charset=iso-8859-1", "", "93809420e9", "“€” é"],
      ["text/html", "", "636166e9", "café"],
      ["text/html; charset=nonsense", "", "636166c3a9", "café"],
    ])("read %s %s", async (type, head, hex, title) => {
      const html = Buffer.concat(
        [`${head}<title>`, Buffer.from(hex, "hex"), "</title>"].map((part) => Buffer.from(part)),
      );
      expect(await preview(serve(html, type))).toEqual({ "og:title": title });
    });

    test("use oEmbed, from a page's link or from the tenant's list", async () => {
      const answer = {
        type: "rich",
        title: "A post",
        provider_name: "Posts",
        html: "<blockquote><p>Hello</p>",
      };
      serve(
        JSON.stringify({ ...answer, thumbnail_url: `${origin}/pictures/a.png` }),
        "application/json",
        "/listed",
      );
      const expected = {
        "og:title": "A post",
        "og:site_name": "Posts",
        "og:description": "Hello",
        "og:image:width": 40,
      };
      const link = (href) =>
        `<title>Loading</title><link rel=alternate type="application/json+oembed" href="${href}">`;
      expect(await preview(serve(link("/listed")))).toMatchObject(expected);
      expect(await preview(`${origin}/posts/1`)).toMatchObject(expected);
      expect(visits.join()).toContain(`/listed?url=${encodeURIComponent(`${origin}/posts/1`)}&format=json`);
      expect(await preview(serve(link(serve("{", "application/json"))))).toEqual({ "og:title": "Loading" });
    });

    test("never visit a denied host: not directly, by a redirect, for an image or for oEmbed", async () => {
      const denied = `${origin.replace("127.0.0.1", "localhost")}/pictures/a.png`;
      for (const url of [denied, denied.replace("localhost", "LocalHost."), redirect(denied)])
        expect(await ask(url)).toBeError(403, "M_FORBIDDEN");
      const html = `${og("title", "A")}${og("image", denied)}<link type="application/json+oembed" href="${denied}">`;
      expect(await preview(serve(html))).toEqual({ "og:title": "A" });
      expect(visits.filter((visit) => /^localhost/i.test(visit))).toEqual([]);
    });

    test("refuse what is no web page, and survive one that is huge, deep, or shows a bomb", async () => {
      for (const url of ["ftp://127.0.0.1/a", "nonsense", redirect("data:text/html,a")])
        expect(await ask(url)).toBeError(400, "M_INVALID_PARAM");
      for (const url of [`${origin}/absent`, redirect("/loop", "/loop")])
        expect(await ask(url)).toBeError(502, "M_UNKNOWN");
      for (const rest of [
        "<div>".repeat(1_000_000),
        "x".repeat(5_000_000),
        og("image", serve(bomb, "image/png")),
      ])
        expect(await preview(serve(`<title>A</title>${rest}`))).toEqual({ "og:title": "A" });
    });
  });
});
