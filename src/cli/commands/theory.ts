import { Command } from '@commander-js/extra-typings';
import type { TheoryCase } from '../../analysis/theory.js';
import { DEFAULTS } from '../../base/defaults.js';
import { alignColumns } from '../../base/format.js';
import { fixedCell } from '../../report/cells.js';
import { degreesFlag, ensembleFlag, gammaFlag, jsonFlag, zListFlag } from '../flags.js';
import { note, printJson, printLines } from '../output.js';
import { parseList } from '../values.js';

function degreeRows(cases: TheoryCase[]): string[][] {
  const rows = cases.map(({ eta, z, gamma, kc, coreOnset }) => [
    ...[eta, z, gamma].map(String),
    fixedCell(kc, 8),
    fixedCell(coreOnset, 6),
  ]);
  return [['η', 'z', 'γ', 'k_c', 'core onset'], ...rows];
}

function limitRows(cases: TheoryCase[]): string[][] {
  const rows = cases.flatMap(({ eta, z, points }) =>
    points.map(({ k, capacityDensity, coreFraction }) => [
      ...[eta, z, k].map(String),
      capacityDensity.toFixed(9),
      coreFraction.toFixed(6),
    ]),
  );
  return [['η', 'z', 'k', 'C/N', 'core'], ...rows];
}

function loadRows(cases: TheoryCase[]): string[][] {
  const rows = cases
    .filter(({ eta }) => eta === cases[0]?.eta)
    .flatMap(({ z, gamma, points }) =>
      points.map(({ k, etaC, etaCore }) => [
        ...[k, z, gamma].map(String),
        fixedCell(etaC, 10),
        fixedCell(etaCore, 6),
      ]),
    );
  return [['k', 'z', 'γ', 'η_c', 'η of core onset'], ...rows];
}

export const command = new Command('theory')
  .addOption(ensembleFlag)
  .addOption(degreesFlag)
  .option('--eta <list>', `users per server, η (default: ${DEFAULTS.eta})`, parseList)
  .addOption(zListFlag)
  .option('-k <list>', 'the degrees at which to give the capacity, the core and η_c', parseList)
  .addOption(gammaFlag)
  .addOption(jsonFlag)
  .addHelpText(
    'after',
    '\nExample:\n  zmatch-native theory --eta 2,4 -z 2 -k 1:4:0.5\n  zmatch-native theory --ensemble choice -k 3,4 -z 1 --gamma 1',
  )
  .action(async ({ json, ...options }) => {
    const { theory } = await import('../../analysis/theory.js');
    const result = theory(options);
    const { cases, notes } = result;
    const loadReasons = cases.flatMap(({ points }) => points.map(({ etaCReason }) => etaCReason));
    // Whoever asks for the load that serves everyone has no use for the default η.
    const onlyLoads =
      options.eta === undefined && Number(options.gamma) === 1 && loadReasons.includes(null);
    const reasons = [...(onlyLoads ? [] : cases.map(({ reason }) => reason)), ...loadReasons];
    for (const text of new Set([...notes, ...reasons])) if (text !== null) note(text);
    if (json) {
      printJson(result);
      return;
    }
    const tables = [...(onlyLoads ? [] : [degreeRows(cases), limitRows(cases)]), loadRows(cases)];
    const filled = tables.filter(({ length }) => length > 1);
    printLines(filled.flatMap((rows) => ['', ...alignColumns(rows)]).slice(1));
  });
