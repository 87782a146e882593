// What a tab keeps through a reload, Back and signing in again. A browser that refuses to store it only forgets.

/** @typedef {import('./draft.js').Draft} Draft */

const STORE = 'files';
const KEEP_MS = 7 * 24 * 3600 * 1000;

/** @type {Draft['sources'] | undefined} */
let storedSources;

/**
 * @param {string} key
 * @returns {any} Undefined where nothing is kept.
 */
export function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(`kiln ${key}`) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function remember(key, value) {
  try {
    sessionStorage.setItem(`kiln ${key}`, JSON.stringify(value));
  } catch {
    // The storage is full, or switched off.
  }
}

/** @returns {Promise<Draft | undefined>} */
export async function recallDraft() {
  const draft = recall('draft');
  storedSources = draft && (await transact(store => store.get(tabId())))?.sources;
  return storedSources && { ...draft, sources: storedSources };
}

/**
 * A draft's files are too large for the tab's own storage. Those that closed tabs left behind go after a week.
 * @param {Draft} draft
 */
export async function rememberDraft({ sources, ...rest }) {
  remember('draft', rest);
  if (sources === storedSources) return;
  storedSources = sources;
  await transact(store => {
    const old = store.index('saved').getAllKeys(IDBKeyRange.upperBound(Date.now() - KEEP_MS));
    old.onsuccess = () => old.result.filter(key => key !== tabId()).forEach(key => store.delete(key));
    return store.put({ sources, saved: Date.now() }, tabId());
  });
}

/** Leaves nothing for the next person at this browser. */
export async function forgetAll() {
  await transact(store => store.clear());
  sessionStorage.clear();
}

/** @returns {string} */
function tabId() {
  const id = recall('tab') ?? crypto.getRandomValues(new Uint32Array(2)).join('-');
  remember('tab', id);
  return id;
}

/** @param {(store: IDBObjectStore) => IDBRequest} work */
function transact(work) {
  /** @type {Promise<any>} */
  const result = new Promise((resolve, reject) => {
    const opening = indexedDB.open('kiln');
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE).createIndex('saved', 'saved');
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, 'readwrite');
      const request = work(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  });
  return result.catch(() => undefined);
}
