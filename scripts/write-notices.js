// Writes the licences of all that the binary is built from, beside the binary.
// Usage: node scripts/write-notices.js [FILE [TARGET]]
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { crateNotices } from './notices/crates.js';
import { hostTarget, standardLibraryNotices } from './notices/standard-library.js';

const RULE = '='.repeat(80);

/** Texts that differ only in their white space count as one, and are printed once. */
function noticesText(entries, targets) {
  const texts = new Map();
  const numberOf = (text) => {
    const key = text.trim().replace(/\s+/g, ' ');
    if (!texts.has(key)) texts.set(key, { number: texts.size + 1, text });
    return texts.get(key).number;
  };
  const list = entries.map(({ title, licence, remarks = [], files }) => {
    const references = files.map(({ name, text }) => `${name}: text ${numberOf(text)}`);
    return [title, `Licence: ${licence}`, ...remarks, ...references].join('\n  ');
  });
  const bodies = [...texts.values()].map(({ number, text }) => {
    const tidy = text.replace(/[ \t\r]+$/gm, '').replace(/^\n+|\n+$/g, '');
    return `${RULE}\nText ${number}\n${RULE}\n\n${tidy}`;
  });
  const head = [
    'Third-party notices for the binary of zmatch-native',
    'It is built from the following. Not every part is in the binary for every target.\nThe numbered texts follow the list.',
    ['Targets:', ...targets].join('\n  '),
  ];
  return `${[...head, ...list, ...bodies].join('\n\n')}\n`;
}

try {
  const [file = 'binding/THIRD-PARTY-NOTICES', only] = process.argv.slice(2);
  const released = JSON.parse(readFileSync('package.json', 'utf8')).napi.targets;
  const wanted = only ? [only] : [...new Set([...released, hostTarget()])];
  const { entries, targets } = crateNotices('zmatch-node', wanted);
  const lacking = wanted.filter((target) => !targets.includes(target));
  if (lacking.length > 0) {
    console.error(`note: ${file} leaves out ${lacking.join(', ')}: cargo cannot get their crates`);
  }
  const text = noticesText([...entries, ...standardLibraryNotices()], targets);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
} catch (error) {
  console.error(`error: cannot write the third-party notices: ${error.message}`);
  process.exit(1);
}
