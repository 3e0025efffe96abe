/** The two compiled WebAssembly modules. Each is fetched once, when it is first wanted. */

import { fromBase64 } from '../../base/base64.js';
import { messageOf, ZMatchError } from '../../base/errors.js';

function compiler(load: () => Promise<{ packed: string }>): () => Promise<WebAssembly.Module> {
  let compiling: Promise<WebAssembly.Module> | undefined;
  const compile = async (): Promise<WebAssembly.Module> => {
    const packed = new Blob([fromBase64((await load()).packed)]).stream();
    const bytes = new Response(packed.pipeThrough(new DecompressionStream('gzip')));
    return WebAssembly.compile(await bytes.arrayBuffer());
  };
  return () => {
    compiling ??= compile().catch((cause: unknown) => {
      compiling = undefined;
      const needs =
        "a browser of 2023 or later, and 'wasm-unsafe-eval' in any content security policy";
      const message = `the WebAssembly core does not load (${messageOf(cause)}); it needs ${needs}`;
      throw new ZMatchError('no-binary', message, { cause });
    });
    return compiling;
  };
}

export const coreModule = compiler(() => import('#packed/core'));
export const highsModule = compiler(() => import('#packed/highs'));
