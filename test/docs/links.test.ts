import { expect, test } from "@jest/globals";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { pages } from "./pages.js";

function anchorsOf(file: string): string[] {
  return [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function leadsSomewhere(page: string, link: string): boolean {
  const [target, anchor] = link.split("#");
  const file = packageFile(target ? path.join(path.dirname(page), target) : page);
  return existsSync(file) && (!anchor || anchorsOf(file).includes(anchor));
}

test("every link, and every source file that a page names, exists", () => {
  const broken = pages.flatMap(({ name, text }) => {
    const links = [...text.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
    const files = [...text.matchAll(/`((?:server|native|test|config|nodesets)\/[\w./-]*)`/g)];
    return [
      ...links.filter((link) => !leadsSomewhere(name, link)),
      ...files.map(([, file]) => file).filter((file) => !existsSync(packageFile(file))),
    ].map((target) => `${name}: ${target}`);
  });
  expect(broken).toEqual([]);
});

test("the README leads to every page", () => {
  const [readme, , ...docs] = pages;
  expect(docs.map(({ name }) => name).filter((name) => !readme.text.includes(name))).toEqual([]);
});
