// The repository's own pages, built into the portal, so that they always describe the server that serves them.
const ROOT = "../../../../";

const SOURCES = import.meta.glob<string>(
  [
    "../../../../docs/**/*.md",
    "../../../../{README,CONTRIBUTING}.md",
    "../../../../sdk/README.md",
    "../../../../sdk/*/README.md",
  ],
  { query: "?raw", import: "default" },
);

export const hasPage = (page: string): boolean => Object.hasOwn(SOURCES, ROOT + page);

export async function readPage(page: string): Promise<string | null> {
  return (await SOURCES[ROOT + page]?.()) ?? null;
}
