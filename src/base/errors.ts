const ERROR_CODES = [
  'invalid-option',
  'bad-data',
  'unmet-minimums',
  'contradictory-rules',
  'out-of-time',
  'too-large',
  'run-conflict',
  'run-busy',
  'io',
  'no-binary',
  'internal',
] as const;

/**
 * - `invalid-option`: a value is of the wrong kind, or beyond a limit.
 * - `bad-data`: a file or run folder is not what it should be.
 * - `unmet-minimums`: no assignment gives every server its minimum.
 * - `contradictory-rules`: no assignment keeps all the rules.
 * - `out-of-time`: the time limit came before any assignment that keeps them.
 * - `too-large`: the job does not fit in memory.
 * - `run-conflict`: the options contradict the run folder.
 * - `run-busy`: another sweep is writing to the run folder.
 * - `io`: the system refused to read or write, or Slurm refused a command.
 * - `no-binary`: the compiled core is missing, or does not fit this machine or version.
 * - `internal`: a fault of this package, such as a matching that failed its check.
 */
export type ErrorCode = (typeof ERROR_CODES)[number];

/** Every failure of the library. The message names the cause. */
export class ZMatchError extends Error {
  override readonly name = 'ZMatchError';
  readonly code: ErrorCode;
  /** The option at fault, if there is one. The message then starts with its name. */
  readonly option: string | undefined;

  constructor(code: ErrorCode, message: string, details?: { option?: string; cause?: unknown }) {
    super(message, details);
    this.code = code;
    this.option = details?.option;
  }
}

export function invalidOption(option: string, problem: string): ZMatchError {
  return new ZMatchError('invalid-option', `${option} ${problem}`, { option });
}

export function codeOf(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Wraps a failure of the binding or the file system, with `context` before its reason. */
export function wrapError(error: unknown, context?: string): ZMatchError {
  if (error instanceof ZMatchError && context === undefined) return error;
  const fromSystem = typeof error === 'object' && error !== null && 'syscall' in error;
  const code = ERROR_CODES.find((known) => known === codeOf(error));
  // Node writes "ENOSPC: no space left on device, write", and Rust "… (os error 28)".
  const reason = fromSystem
    ? messageOf(error).replace(/^\w+: ([^,]+),.*/s, '$1')
    : messageOf(error).replace(/ \(os error \d+\)$/, '');
  const message = context === undefined ? reason : `${context}: ${reason}`;
  return new ZMatchError(code ?? (fromSystem ? 'io' : 'internal'), message, { cause: error });
}
