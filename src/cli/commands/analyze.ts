import { Option } from '@commander-js/extra-typings';
import { invalidOption } from '../../base/errors.js';
import { tableText } from '../../report/table.js';
import { note, printJson, printLines } from '../output.js';
import { commandWithRun, sourceOf } from '../sweeps/analysis-flags.js';

export const command = commandWithRun('analyze')
  .addOption(
    new Option('--csv', 'print a row of CSV for each transition and fit').conflicts('json'),
  )
  .action(async (paths, { json, csv, ...options }) => {
    const [{ analyzeAny }, { analysisTables }, { fitsCsv }, { originalTable }] = await Promise.all([
      import('../../analysis/analyze.js'),
      import('../../report/analysis-tables.js'),
      import('../../report/fits-csv.js'),
      import('../../report/original-table.js'),
    ]);
    const analysis = await analyzeAny(sourceOf(paths), options);
    if (csv && analysis.distributions) {
      throw invalidOption(
        'csv',
        "prints fits, and a run of tails has none; its numbers are in the run's results.csv",
      );
    }
    analysis.notes.forEach(note);
    if (json) printJson(analysis);
    else if (csv) printLines(fitsCsv(analysis).trimEnd().split('\n'));
    else {
      const { tailsTable, departureTable } = await import('../../report/tails/tables.js');
      const { distributions, original } = analysis;
      const tables = distributions
        ? [...tailsTable(distributions), ...departureTable(distributions)]
        : original
          ? originalTable(analysis)
          : analysisTables(analysis);
      if (tables.length > 0) printLines(tables.flatMap(tableText));
      else
        note(
          `there is nothing to fit: ${analysis.transitions[0]?.scalingFit.reason ?? 'the run has no samples'}`,
        );
    }
  });
