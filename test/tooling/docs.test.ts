import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { posix as path } from "node:path";
import { expect, test } from "vitest";

const INDEX = "docs/README.md";

// Git's list and not the disk, where a file that is ignored would hide a link that is broken in a fresh clone.
const files = execFileSync("git", ["ls-files", "-z"], { encoding: "utf8" }).split("\0").filter(Boolean);
const pages = files.filter((file) => file.endsWith(".md"));

/** A file and the folders that it is in. Folders end with a slash. */
function withFolders(file: string): string[] {
  return [file, ...[...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index + 1))];
}

const paths = new Set(files.flatMap(withFolders));
const exists = (name: string) => paths.has(name) || paths.has(`${name}/`);

/** A page without its fenced blocks. */
function proseOf(page: string): string {
  let isInBlock = false;
  const lines = readFileSync(page, "utf8").split("\n");
  return lines
    .filter((line) => {
      const isDelimiter = line.trimStart().startsWith("```");
      if (isDelimiter) isInBlock = !isInBlock;
      return !isDelimiter && !isInBlock;
    })
    .join("\n");
}

/** The anchors that GitHub makes of the headings. It numbers a heading that comes again. */
function anchorsOf(page: string): Set<string> {
  const anchors = new Set<string>();
  for (const [, heading] of proseOf(page).matchAll(/^#{1,6} (.*)/gm)) {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

function relativeLinksOf(page: string): { href: string; target: string; anchor?: string }[] {
  const hrefs = [...proseOf(page).matchAll(/\]\(([^\s()\]]+)\)/g)].map(([, href]) => href);
  return hrefs
    .filter((href) => !URL.canParse(href))
    .map((href) => {
      const [file, anchor] = href.split("#");
      return { href, target: file ? path.join(path.dirname(page), file) : page, anchor };
    });
}

/**
 * A name that starts with one of the top folders must be a whole path, from the root or from the page. Any other
 * folder or source file may be given by the end of its path, as in `admission/login.ts`.
 */
function isMissingPath(page: string, name: string): boolean {
  if (!/^\w[\w./-]*$/.test(name) || exists(name) || exists(path.join(path.dirname(page), name))) return false;
  const [first, second] = name.split("/");
  if (second && paths.has(`${first}/`)) return true;
  return /(?:\/|\.tsx?|\.rego)$/.test(name) && ![...paths].some((known) => known.endsWith(`/${name}`));
}

test.each(pages)("the links and anchors in %s lead somewhere", (page) => {
  const broken = relativeLinksOf(page).filter(
    ({ target, anchor }) => !exists(target) || (anchor && target.endsWith(".md") && !anchorsOf(target).has(anchor)),
  );
  expect(broken.map(({ href }) => href)).toEqual([]);
});

test.each(pages)("the paths that %s names exist", (page) => {
  const names = [...proseOf(page).matchAll(/`([^`]+)`/g)].map(([, name]) => name);
  expect(names.filter((name) => isMissingPath(page, name))).toEqual([]);
});

test("the index lists every page under docs/", () => {
  expect(pages).toContain(INDEX);
  const listed = new Set([INDEX, ...relativeLinksOf(INDEX).map(({ target }) => target)]);
  expect(pages.filter((page) => page.startsWith("docs/") && !listed.has(page))).toEqual([]);
});
