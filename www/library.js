// The projects and assets in IndexedDB. Each function is one transaction, so it happens whole or not at all.

/**
 * What the list of projects needs. `stamp` is the tab that wrote it and that tab's count of writes.
 * @typedef {{ key: string, stamp: [string, number], changed: number, untouched: boolean, assets: string[] }} Entry
 * @typedef {Record<"entries" | "texts" | "assets" | "imported", IDBObjectStore>} Stores
 */

const STORES = ["entries", "texts", "assets", "imported"];
const DAY_MS = 86_400_000;

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Asks for no version, so that it also opens a database to which a later release has added. */
async function connect() {
  const request = indexedDB.open("glowbench");
  request.onupgradeneeded = () => STORES.map((name) => request.result.createObjectStore(name));
  const opened = await result(request);
  opened.onversionchange = opened.onclose = () => {
    opened.close();
    database = undefined;
  };
  return opened;
}

/**
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(stores: Stores) => Promise<T>} work
 */
async function transact(mode, work) {
  database ??= connect();
  const opened = await database.catch((error) => {
    database = undefined;
    throw error;
  });
  const transaction = opened.transaction(STORES, mode);
  const done = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const stores = /** @type {Stores} */ (
    Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)]))
  );
  const working = work(stores).catch((error) => {
    transaction.error || transaction.abort();
    throw error;
  });
  return (await Promise.all([working, done]))[0];
}

/**
 * @param {Stores} stores
 * @param {Entry} entry
 * @param {string} text
 * @param {Map<string, Blob>} assets
 */
async function put(stores, entry, text, assets) {
  stores.entries.put(entry, entry.key);
  stores.texts.put(text, entry.key);
  for (const [key, content] of assets) {
    if (!(await result(stores.assets.count(key)))) {
      stores.assets.put(content, key);
    }
  }
}

export const list = () => transact("readonly", ({ entries }) => result(entries.getAll()));

/** @param {string} key */
export const read = (key) =>
  transact("readonly", ({ entries, texts }) => Promise.all([result(entries.get(key)), result(texts.get(key))]));

/** @param {string} key */
export const readAsset = (key) => transact("readonly", ({ assets }) => result(assets.get(key)));

/**
 * Stores a project, unless another tab has stored something else under its key since `seen`. Returns whether it did.
 * @param {Entry} entry
 * @param {string} text
 * @param {Map<string, Blob>} assets
 * @param {[string, number] | undefined} seen
 */
export const write = (entry, text, assets, seen) =>
  transact("readwrite", async (stores) => {
    /** @type {Entry | undefined} */
    const stored = await result(stores.entries.get(entry.key));
    const ours = stored?.stamp[0] === entry.stamp[0];
    if (stored && !ours && `${stored.stamp}` !== `${seen}`) {
      return (await result(stores.texts.get(entry.key))) === text;
    }
    if (!ours || stored.stamp[1] <= entry.stamp[1]) {
      await put(stores, entry, text, assets);
    }
    return true;
  });

/** The keys that `writeOnce` has ever been given. */
export const imported = () => transact("readonly", (stores) => result(stores.imported.getAllKeys()));

/**
 * Stores a project from an earlier release, and remembers that, so that it stays deleted once the user deletes it.
 * @param {Entry} entry
 * @param {string} text
 * @param {Map<string, Blob>} assets
 */
export const writeOnce = (entry, text, assets) =>
  transact("readwrite", async (stores) => {
    if (!(await result(stores.imported.count(entry.key)))) {
      stores.imported.put(true, entry.key);
      await put(stores, entry, text, assets);
    }
  });

/** @param {string} key */
export const remove = (key) =>
  transact("readwrite", async ({ entries, texts }) => {
    entries.delete(key);
    texts.delete(key);
  });

/**
 * Deletes examples that were only looked at, a day later, and the assets that no project uses.
 * @param {string} open the project to keep in any case
 */
export const tidy = (open) =>
  transact("readwrite", async ({ entries, texts, assets }) => {
    const used = new Set();
    for (const entry of /** @type {Entry[]} */ (await result(entries.getAll()))) {
      if (entry.untouched && entry.key !== open && entry.changed < Date.now() - DAY_MS) {
        entries.delete(entry.key);
        texts.delete(entry.key);
      }
      entry.assets.map((key) => used.add(key));
    }
    (await result(assets.getAllKeys())).map((key) => used.has(key) || assets.delete(key));
  });

/** Asks the browser not to clear the site's data when its disk runs low. */
export function persist() {
  navigator.storage?.persist().catch(console.warn);
}
