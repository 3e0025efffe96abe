/** What the browser remembers: the history, in its own database on this device. */

import { clear, createStore, get, setMany, type UseStore } from 'idb-keyval';
import { useEffect, useRef, useState } from 'preact/hooks';
import { EMPTY, type History, projectIn } from './history.js';

/** A later format of projects needs another key, or a migration from this one. */
const KEY = 'history-1';
/** It tells a tab that another has written. */
const STAMP = 'stamp';

/** Tabs are kept in step, so that none writes over another's work. */
const otherTabs = new BroadcastChannel('zmatch-native');
let store: UseStore | undefined;
let stamp: number | undefined;

function database(): UseStore {
  store ??= createStore('zmatch-native', 'page');
  return store;
}

/** `undefined` if this tab knows it already. */
export async function recall(): Promise<History | undefined> {
  const latest = await get<number>(STAMP, database());
  if (latest === stamp) return undefined;
  stamp = latest;
  return (await get<History>(KEY, database())) ?? EMPTY;
}

async function write(history: History): Promise<void> {
  stamp = history === EMPTY ? undefined : Math.random();
  const entries: [string, unknown][] = [
    [KEY, history],
    [STAMP, stamp],
  ];
  await (history === EMPTY ? clear(database()) : setMany(entries, database()));
  otherTabs.postMessage('written');
}

export interface Remembered {
  history: History;
  update(change: (history: History) => History): void;
  /** False if the browser refuses to store. */
  isKept: boolean;
}

export function useRemembered(first: History): Remembered {
  const [[history, setHistory], [isKept, setKept]] = [useState(first), useState(true)];
  const own = useRef({ history, stored: history, isWriting: false }).current;

  async function save(): Promise<void> {
    if (own.isWriting) return;
    own.isWriting = true;
    try {
      for (let next = own.history; own.stored !== next; next = own.history) {
        await write(next);
        own.stored = next;
      }
      setKept(true);
    } catch {
      setKept(false);
    } finally {
      own.isWriting = false;
    }
  }

  useEffect(() => {
    const isStored = (): boolean => own.stored === own.history;
    const warn = (event: Event): void => {
      if (!isStored() && projectIn(own.history)) event.preventDefault();
    };
    const catchUp = async (): Promise<void> => {
      const other = isStored() ? await recall().catch(() => undefined) : undefined;
      if (other === undefined || !isStored()) return;
      [own.history, own.stored] = [other, other];
      setHistory(other);
    };
    addEventListener('beforeunload', warn);
    addEventListener('focus', catchUp);
    otherTabs.addEventListener('message', catchUp);
  }, [own]);

  const update: Remembered['update'] = (change) => {
    own.history = change(own.history);
    setHistory(own.history);
    void save();
  };
  return { history, update, isKept };
}
