import { Command } from '@commander-js/extra-typings';
import { DEFAULTS } from '../../base/defaults.js';
import { jsonFlag, seedFlag } from '../flags.js';
import { note, printJson, say } from '../output.js';
import { ensembleFlags, settingFlags, withFlags } from '../sweeps/ensemble-flags.js';
import { parseNumber } from '../values.js';

const ofGraph = withFlags(new Command('generate'), ensembleFlags({ lists: false }))
  .requiredOption('--users <n>', 'the number of users, N', parseNumber)
  .option('--eta <h>', 'users per server, η', parseNumber, DEFAULTS.eta)
  .option('-k <k>', 'the mean user degree', parseNumber)
  .option('--edges <m>', "in place of -k: the threshold method's graph at m edges", parseNumber)
  .addOption(seedFlag)
  .option('--sample <i>', "which of the seed's graphs, counted from 0", parseNumber, 0);

export const command = withFlags(ofGraph, settingFlags())
  .requiredOption('--out <file>', 'the file to write; gzipped if it ends in .gz')
  .addOption(jsonFlag)
  .addHelpText('after', '\nExample:\n  zmatch-native generate --users 5e5 -k 2.4 --out graph.mtx')
  .action(async ({ out, json, ...options }) => {
    const [{ generateGraph }, { graphFileToWrite, writeGraph }, { roundingNote }] =
      await Promise.all([
        import('../../ensembles/generate.js'),
        import('../../files/write.js'),
        import('../../ensembles/sizes.js'),
      ]);
    const file = graphFileToWrite('out', out);
    const graph = generateGraph(options);
    writeGraph(graph, file);

    const { users, servers, edges } = graph;
    graph.notes.forEach(note);
    const rounding = roundingNote([{ users, servers, eta: options.eta }]);
    if (rounding !== undefined) note(rounding);
    if (json) printJson({ users, servers, edges });
    else say(`Wrote ${users} users, ${servers} servers and ${edges} edges to ${file}.`);
  });
