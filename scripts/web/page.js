// Writes dist/app.html: one file, whose policy lets it run its own scripts and reach nothing.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { bundle, scriptOf } from './for-browsers.js';
import { noticesText } from './notices.js';

const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** esbuild escapes the end tag, but a comment's start could still hide it from the parser. */
function inScript(text) {
  if (/<\/script|<!--/i.test(text)) throw new Error('a script has text that would end its element');
  return text;
}

export async function writePage() {
  const style = await bundle({ entryPoints: ['src/app/style/index.css'], write: false });
  const [script, worker] = await Promise.all(
    ['src/app/main.tsx', 'src/app/desk/main.ts'].map(scriptOf),
  );
  const policy = [
    "default-src 'none'",
    "connect-src 'none'",
    "form-action 'none'",
    "base-uri 'none'",
    `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style)}`,
    'worker-src blob:',
    'img-src data:',
  ].join('; ');
  const parts = {
    policy,
    style: `<style>${style}</style>`,
    scripts: [
      `<script type="text/plain" id="desk">${inScript(worker)}</script>`,
      `<script type="application/json" id="notices">${JSON.stringify(noticesText()).replaceAll('<', '\\u003c')}</script>`,
      `<script>${inScript(script)}</script>`,
    ].join('\n'),
  };
  const frame = readFileSync('src/app/frame.html', 'utf8');
  writeFileSync(
    'dist/app.html',
    frame.replace(/<!-- (\w+) -->|\{(policy)\}/g, (_, name, own) => parts[name ?? own]),
  );
}
