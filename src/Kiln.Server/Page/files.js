// Takes the user's files into memory: a browser refuses to send a file again once Excel has saved over it.
import { get, ServiceError } from './api.js';
import { number } from './shared/words.js';

export async function keep(files) {
  const { limits } = await get('info');
  const [size, most] = [files.reduce((sum, file) => sum + file.size, 0), limits.bodyBytes];
  if (size > most) {
    throw new ServiceError(`The files hold ${number(size / 2 ** 20, 1)} MB, and this service takes ${number(most / 2 ** 20, 1)} MB.`);
  }
  return Promise.all(files.map(async file => new File([await file.arrayBuffer()], file.name)));
}

export function jsonFile(name, value) {
  return new File([JSON.stringify(value)], `${name}.json`);
}

/** The files of a drop, and those directly inside a dropped folder. Call it before the event ends. */
export async function droppedFiles(transfer) {
  const items = [...transfer.items].filter(item => item.kind === 'file').map(item => [item.webkitGetAsEntry(), item.getAsFile()]);
  return (await Promise.all(items.map(([entry, file]) => (entry?.isDirectory ? filesIn(entry) : file)))).flat();
}

async function filesIn(folder) {
  const entries = await new Promise((resolve, reject) => folder.createReader().readEntries(resolve, reject));
  const tables = entries.filter(entry => entry.isFile && /^[^.~].*\.(csv|tsv|txt|xlsx?)$/i.test(entry.name));
  return Promise.all(tables.map(entry => new Promise((resolve, reject) => entry.file(resolve, reject))));
}
