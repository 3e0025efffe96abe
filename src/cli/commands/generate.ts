import { Command } from '@commander-js/extra-typings';
import { DEFAULTS } from '../../base/defaults.js';
import { jsonFlag, seedFlag } from '../flags.js';
import { note, printJson, say } from '../output.js';
import { ensembleFlags, settingFlags, withFlags } from '../sweeps/ensemble-flags.js';
import { parseNumber } from '../values.js';

const ofGraph = withFlags(new Command('generate'), ensembleFlags({ lists: false }))
  .option('--users <n>', 'the number of users, N', parseNumber)
  .option('--eta <h>', `users per server, η (default: ${DEFAULTS.eta})`, parseNumber)
  .option('-k <k>', 'the mean user degree, or all', (text) =>
    text === 'all' ? text : parseNumber(text),
  )
  .option('--edges <m>', "in place of -k: the threshold method's graph at m edges", parseNumber)
  .addOption(seedFlag)
  .option('--sample <i>', "which of the seed's graphs, counted from 0", parseNumber, 0);

export const command = withFlags(ofGraph, settingFlags())
  .requiredOption('--out <file>', 'the file to write; gzipped if it ends in .gz')
  .option('--quotas-out <file>', "for --quota-mix: the quotas' file (default: beside the graph's)")
  .addOption(jsonFlag)
  .addHelpText('after', '\nExample:\n  zmatch-native generate --users 5e5 -k 2.4 --out graph.mtx')
  .action(async ({ out, quotasOut, json, ...options }) => {
    const [
      { drawInstance },
      { graphFileToWrite, quotaFileToWrite, writeGraph, writeQuotas },
      { roundingNote },
    ] = await Promise.all([
      import('../../ensembles/generate.js'),
      import('../../files/write/graph.js'),
      import('../../ensembles/sizes.js'),
    ]);
    const file = graphFileToWrite('out', out);
    const quotaFile = quotaFileToWrite(file, quotasOut, 'quotaMix' in options);
    const { graph, quotas, eta } = drawInstance(options);
    writeGraph(graph, file);
    if (quotas && quotaFile) writeQuotas(quotas, quotaFile);

    const { users, servers, edges } = graph;
    graph.notes.forEach(note);
    const rounding = roundingNote([{ users, servers, eta }]);
    if (rounding !== undefined) note(rounding);
    if (json) printJson({ users, servers, edges });
    else
      say(
        `Wrote ${users} users, ${servers} servers and ${edges} edges to ${file}${quotaFile ? `, and the quotas to ${quotaFile}` : ''}.`,
      );
  });
