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

/** The question without its offers. */
export function causeOf({ message }: { message: string }): string {
  return message.split(/\. (?:If this fits, add it|Add the one that fits):\n/)[0] as string;
}
