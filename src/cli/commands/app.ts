import { Command } from '@commander-js/extra-typings';

const HELP = `
The page is one HTML file. It works offline, and sends nothing anywhere, so a copy
can go to anyone who has a browser.

Example:
  zmatch-native app
  zmatch-native app --out zmatch.html`;

export const command = new Command('app')
  .option('--out <file>', 'write a copy of the page, in place of opening it')
  .addHelpText('after', HELP)
  .action(async ({ out }) => {
    const { runApp } = await import('../problems/app-run.js');
    await runApp(out);
  });
