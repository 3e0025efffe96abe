/** One instance of the binding, on emnapi's Node-API. The Rust side is `host/wasm.rs`. */

import { createNapiModule } from '@emnapi/core';
import { createContext } from '@emnapi/runtime';
import { codeOf, messageOf, ZMatchError } from '../../base/errors.js';
import type { Binding, Reached } from '../native.js';
import { type Heap, type Lent, Loans, typeOf } from './loans.js';

type Call = (...given: unknown[]) => unknown;
type Exports = Heap & Record<'zmatch_start' | 'zmatch_run', Call>;

const [OK, INVALID_ARGUMENT] = [0, 1];
const decoder = new TextDecoder();

/** The crates' own ties to wasm-bindgen. Only the workbook's writer uses one, for a date that it drops. */
function bindgenImports(module: WebAssembly.Module): WebAssembly.Imports {
  const imports: Record<string, WebAssembly.ModuleImports> = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    if (!from.startsWith('__wbindgen')) continue;
    const missing = (): never => {
      throw new Error(`${name} is not provided`);
    };
    imports[from] ??= {};
    imports[from][name] = name.startsWith('__wbg_now_') ? Date.now : missing;
  }
  return imports;
}

export class Instance {
  readonly binding: Binding;
  /** It has leaked or filled its memory, which only a new instance gives back. */
  isSpent = false;
  onProgress: ((progress: Reached) => void) | undefined;
  readonly #context = createContext();
  readonly #exports: Exports;
  readonly #loans: Loans;
  #panic: string | undefined;
  /** Rust was cut short, and nothing in it can be trusted. */
  #isBroken = false;

  constructor(module: WebAssembly.Module) {
    const napi = createNapiModule({ context: this.#context });
    const instance = new WebAssembly.Instance(module, {
      ...bindgenImports(module),
      env: {
        ...napi.imports.env,
        ...napi.imports.napi,
        ...napi.imports.emnapi,
        napi_get_typedarray_info: this.#describeArray,
      },
      napi: napi.imports.napi,
      zmatch: {
        milliseconds: () => performance.now(),
        copy_back: (start: number, bytes: number) => this.#loans.copyBack(start, bytes),
        report: (start: number, bytes: number, done: number) =>
          this.onProgress?.({ stage: this.#text(start, bytes) as Reached['stage'], done }),
        panicked: (start: number, bytes: number) => {
          [this.#panic, this.isSpent] = [this.#text(start, bytes), true];
        },
        attempt: (work: number) => this.#survives(work),
      },
    });
    this.#exports = instance.exports as unknown as Exports;
    this.#loans = new Loans(this.#exports);
    this.#exports.zmatch_start();
    for (const [name, register] of Object.entries(instance.exports)) {
      if (name.startsWith('__napi_register__')) (register as Call)();
    }
    const calls = Object.entries(napi.init({ instance, module }) as Record<string, Call>);
    const guarded = calls.map(([name, call]) => [name, this.#guarded(call)]);
    this.binding = Object.fromEntries(guarded) as Binding;
  }

  #text(start: number, bytes: number): string {
    return decoder.decode(this.#loans.memory.subarray(start, start + bytes));
  }

  /** The last three are where to put the answers. The binding has no use for the buffer and the offset. */
  readonly #describeArray = (
    _env: number,
    handle: number,
    typeAt: number,
    lengthAt: number,
    dataAt: number,
  ): number => {
    const array = this.#context.handleStore.get(handle)?.value as Lent;
    const type = typeOf(array);
    if (type === undefined) return INVALID_ARGUMENT;
    const start = dataAt && this.#loans.lend(array);
    const words = new Uint32Array(this.#loans.memory.buffer);
    if (typeAt) words[typeAt / 4] = type;
    if (lengthAt) words[lengthAt / 4] = array.length;
    if (dataAt) words[dataAt / 4] = start;
    return OK;
  };

  #survives(work: number): boolean {
    try {
      this.#exports.zmatch_run(work);
      return true;
    } catch (error) {
      if (this.#panic === undefined) throw error;
      this.#panic = undefined;
      return false;
    }
  }

  /** Rust traps after a panic, and without a word where an allocation fails. */
  #explained(cause: unknown): ZMatchError {
    if (cause instanceof ZMatchError) return cause;
    const isAbort = cause instanceof WebAssembly.RuntimeError && /unreachable/i.test(cause.message);
    return isAbort && this.#panic === undefined
      ? new ZMatchError('too-large', 'out of memory: the job needs more than a browser grants', {
          cause,
        })
      : new ZMatchError('internal', this.#panic ?? messageOf(cause), { cause });
  }

  #guarded(call: Call): Call {
    return (...given) => {
      if (this.#isBroken)
        throw new ZMatchError('internal', 'another call has failed in between; start again');
      try {
        return call(...given);
      } catch (error) {
        // What the binding itself throws has a code.
        this.#isBroken = error instanceof ZMatchError || codeOf(error) === undefined;
        this.isSpent ||= this.#isBroken || codeOf(error) === 'too-large';
        throw this.#isBroken ? this.#explained(error) : error;
      } finally {
        if (!this.#isBroken) this.#loans.endAll();
      }
    };
  }
}
