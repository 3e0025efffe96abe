/**
 * Loads a model from its hashed text, and lets it import this library wherever its file lies. The
 * hooks await nothing, so they serve both of Node's ways to register them.
 */

import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import { isUsersFile, type Start } from './messages.js';

export interface HookData extends Pick<Start, 'url' | 'source'> {
  /** It gets the URL of each other file of the user's that is loaded. */
  port: MessagePort;
}

let model: HookData;

export const initialize: InitializeHook<HookData> = (data) => {
  model = data;
};

export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier === model.url) return { url: model.url, format: 'module', shortCircuit: true };
  if (specifier !== 'zmatch-native') return next(specifier, context);
  return {
    url: new URL('../../index.js', import.meta.url).href,
    format: 'module',
    shortCircuit: true,
  };
};

export const load: LoadHook = (url, context, next) => {
  if (url === model.url) return { format: 'module', source: model.source, shortCircuit: true };
  if (isUsersFile(url)) model.port.postMessage(url);
  return next(url, context);
};
