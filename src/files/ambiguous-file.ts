import { ZMatchError } from '../base/errors.js';
import type { Offer } from './offers.js';

/** Its code is `'bad-data'`. */
export class AmbiguousFileError extends ZMatchError {
  readonly offers: Offer[];

  constructor(message: string, offers: Offer[]) {
    super('bad-data', message);
    this.offers = offers;
  }
}
