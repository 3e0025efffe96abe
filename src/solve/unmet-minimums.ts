import { ZMatchError } from '../base/errors.js';
import { counted, someOf } from '../base/format.js';
import type { Label } from '../graph/graph.js';

/** Servers whose minimums add up to more than their users can give. */
export interface ShortServers {
  servers: Label[];
  /** The sum of their minimums. */
  wanted: number;
  /** The most that they can get together. */
  available: number;
}

const MOST_GROUPS = 5;

function describe({ servers, wanted, available }: ShortServers): string {
  const [wants, together] = servers.length === 1 ? ['wants', ''] : ['want', ' together'];
  const supply = available === 0 ? 'none' : `only ${available}`;
  return `${someOf(servers)} ${wants} ${counted(wanted, 'user')}${together}, and can get ${supply}`;
}

/** No assignment gives every server its minimum. */
export class UnmetMinimumsError extends ZMatchError {
  /** The largest lack first. They share no server. */
  readonly groups: readonly ShortServers[];

  constructor(groups: ShortServers[], remark = '') {
    groups.sort((a, b) => b.wanted - b.available - (a.wanted - a.available));
    const more = groups.length - MOST_GROUPS;
    const parts = groups.slice(0, MOST_GROUPS).map(describe);
    if (more > 0) parts.push(`and ${counted(more, 'more group')}`);
    super('unmet-minimums', `the minimums cannot be met: ${parts.join('; ')}${remark}`);
    this.groups = groups;
  }
}
