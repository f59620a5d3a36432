import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Slugger from 'github-slugger';
import { marked, type Token } from 'marked';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Paths from the root. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' }).flatMap((name) =>
    name.endsWith('.md') ? `docs/${name}` : [],
  ),
];

export interface Block {
  /** The page and the anchor of the heading above it, such as `docs/api.md#writing`. */
  section: string;
  language: string;
  text: string;
  /** From `<!-- not run: REASON -->` right above it. */
  whyNotRun?: string;
}

/** A Markdown file as GitHub renders it. */
export function readPage(path: string) {
  const text = readFileSync(join(root, path), 'utf8');
  const page = { text, anchors: [] as string[], links: [] as string[], blocks: [] as Block[] };
  const slugger = new Slugger();
  let before: Token | undefined;
  marked.walkTokens(marked.lexer(text), (token) => {
    if (token.type === 'heading') page.anchors.push(slugger.slug(token.text));
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href);
    if (token.type === 'code') {
      const whyNotRun = before?.type === 'html' ? /^<!-- not run: (\S.*) -->/.exec(before.raw)?.[1] : undefined;
      const section = `${path}#${page.anchors.at(-1)}`;
      page.blocks.push({ section, language: token.lang ?? '', text: `${token.text}\n`, whyNotRun });
    }
    if (token.type !== 'space') before = token;
  });
  return page;
}
