import { readdir, readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { packageFile } from "../common/package.js";

const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

export interface Asset {
  readonly url: string;
  readonly type: string;
  readonly bytes: Buffer;
}

/** The page's files. They are read once, so that no request ever names a path on disk. */
export async function readAssets(): Promise<Asset[]> {
  const folder = packageFile("dist/web/browser");
  const require = createRequire(import.meta.url);
  const files = new Map([
    ["/uplot.js", require.resolve("uplot/dist/uPlot.esm.js")],
    ["/uplot.css", require.resolve("uplot/dist/uPlot.min.css")],
    ["/common/numbers.js", packageFile("dist/common/numbers.js")],
  ]);
  for (const name of await readdir(folder, { recursive: true })) {
    const url = name === "index.html" ? "/" : `/${name.replaceAll(path.sep, "/")}`;
    files.set(url, path.join(folder, name));
  }
  const assets: Asset[] = [];
  for (const [url, file] of files) {
    const type = MEDIA_TYPES[path.extname(file)];
    if (type) assets.push({ url, type, bytes: await readFile(file) });
  }
  return assets;
}
