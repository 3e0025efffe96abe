import { expect, test } from 'vitest';
import { ALONG_K } from '../src/fits/control.js';
import { fitTransition } from '../src/fits/critical-point.js';
import { fitsOneSigma, saturationPoints } from './synthetic.js';

test('one standard error covers the truth about 68% of the time', () => {
  const fits = Array.from({ length: 100 }, (_, seed) =>
    fitTransition(
      saturationPoints({ kc: 3, nu: 2, sizes: [100, 400, 1600, 6400], seed }),
      ALONG_K,
      '',
    ),
  );
  const hits = {
    kc: fits.map(({ collapse }) => Math.abs(collapse.kc - 3) < collapse.kcBootstrapError),
    nu: fits.map(({ collapse }) => Math.abs(collapse.nu - 2) < collapse.nuBootstrapError),
    peak: fits.map(({ variancePeak }) => Math.abs(variancePeak.kc - 3) < variancePeak.kcError),
  };
  for (const [name, covered] of Object.entries(hits)) {
    expect(fitsOneSigma(covered), `${name}: ${covered.filter(Boolean).length}%`).toBe(true);
  }
}, 300_000);
