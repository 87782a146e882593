// Tells which earlier file a new one follows, and which plant it belongs to. Names change from day to day; headers seldom do.
import { postPage } from './api.js';

/**
 * @typedef {import('./draft.js').Draft} Draft
 * @typedef {import('./draft.js').Source} Source
 * @typedef {import('./types.js').Plant} Plant
 * @typedef {import('./types.js').TableSurvey} TableSurvey
 */

/** The share of their headers that two exports of one table have in common, although a column may come or go. */
const LEAST_SHARED = 0.7;

/**
 * @param {File[]} files
 * @returns {Promise<Source[]>}
 */
export async function survey(files) {
  const form = new FormData();
  for (const file of files) form.append('file', file);

  /** @type {import('./types.js').Survey[]} */
  const surveys = await postPage('survey', form);

  // Among a problem's own tables, one called prices is read under that problem's settings.
  const isOwn = (/** @type {File} */ file) => files.length > 2 && /^prices\.csv$/i.test(file.name);
  return surveys.map((found, i) => ({ ...found, file: files[i], part: found.isPrices && !isOwn(files[i]) ? 'prices' : 'file' }));
}

/**
 * A file's name without its ending, its date and what a browser adds to a second download.
 * @param {string} name
 */
export function stemOf(name) {
  const plain = name.replace(/\.\w+$/, '');
  return plain.replace(/\(\d+\)|\bcopy\b|\d{4}[\d_.T-]*|\d\d[_.-]\d\d[\d_.-]*/gi, ' ').replace(/[\s_-]+/g, ' ').trim() || plain;
}

/**
 * Whether a file is a later version of another.
 * @param {Source} added
 * @param {Source} old
 */
export function follows(added, old) {
  if (added.part !== old.part) return false;
  return added.part !== 'file' || sameStem(added.file.name, old.file.name)
    || added.tables.some(table => old.tables.some(other => areAlike(table, other)));
}

/**
 * The files that cannot stay beside new ones. Tables add up to one problem; any other file is a whole one.
 * @param {Source[]} sources
 * @param {Source[]} added
 */
export function displaced(sources, added) {
  const isWhole = (/** @type {Source} */ { part, file, tables }) =>
    part === 'file' && tables.length !== 1 && !(tables.length === 0 && isText(file));
  const hasNoTables = (/** @type {Source} */ source) => isWhole(source) && source.tables.length === 0;
  const followed = sources.filter(old => added.some(source => follows(source, old)));
  return sources.filter(old => followed.includes(old) || (old.part === 'file' && added.some(source => source.part === 'file'
    && (hasNoTables(old) || hasNoTables(source) || (isWhole(source) && !followed.some(other => follows(source, other)))))));
}

/**
 * Puts files into a draft in place of others. What was said of an old sheet or file then holds for its successor.
 * @param {Draft} draft
 * @param {Source[]} added
 * @param {Source[]} replaced
 */
export function replaceSources(draft, added, replaced) {
  const tables = added.flatMap(source => source.tables);
  draft.sources = [...draft.sources.filter(source => !replaced.includes(source)), ...added];
  draft.choices = draft.choices.flatMap(([option, value]) => {
    const [, meaning, name] = /^(.*?)=(.*)$/s.exec(value) ?? [];
    const old = option === 'table' && replaced.flatMap(source => source.tables).find(table => isNamed(table, name));
    if (!old) return [[option, value]];
    const heir = tables.find(table => table.name === old.name) ?? tables.find(table => areAlike(table, old));
    return heir ? [/** @type {[string, string]} */ ([option, `${meaning}=${heir.name}`])] : [];
  });
}

/**
 * The plants whose jobs came under these headers, or in a whole problem of this name. Among several, the file's name decides.
 * @param {Plant[]} plants
 * @param {Source[]} added
 */
export function plantsOf(plants, added) {
  const fitting = plants.filter(plant => added.some(source => (source.tables.length > 0
    ? source.tables.some(table => shareHeaders(table.headers, plant.settings.jobHeaders ?? []))
    : !plant.settings.jobHeaders?.length && hasNamesake(plant, [source]))));
  const named = fitting.filter(plant => hasNamesake(plant, added));
  return named.length > 0 ? named : fitting;
}

/**
 * Whether one of a plant's last files was named like one of these.
 * @param {Plant} plant
 * @param {Source[]} added
 */
export function hasNamesake({ settings: { fileNames = [] } }, added) {
  return fileNames.some(name => added.some(({ file }) => sameStem(name, file.name)));
}

/**
 * A file that cannot be read would count as a whole problem, and displace all others. A text table may only need a code page.
 * @param {Source[]} added
 */
export function faultOf(added) {
  return added.find(({ fault, file }) => fault && !isText(file))?.fault;
}

/**
 * Where a new file and an old one both look like the jobs, the two of them.
 * @param {import('./types.js').Reading} reading
 * @param {Source[]} sources
 * @param {Source[]} added
 */
export function rivalsForJobs({ tables, errors, doubts }, sources, added) {
  const names = [...errors, ...doubts]
    .filter(({ remedies = [] }) => remedies.some(({ option, values }) => option === 'table' && values[0]?.startsWith('jobs=')))
    .map(({ file }) => file).concat(tables.find(table => table.role === 'jobs')?.file);
  const rivals = sources.filter(({ file }) => names.includes(file.name));
  const fresh = rivals.find(source => added.includes(source));
  const old = rivals.find(source => !added.includes(source));
  return fresh && old && { fresh, old };
}

/** @param {File} file */
function isText({ name }) {
  return /\.(csv|tsv)$/i.test(name);
}

/**
 * @param {string} first
 * @param {string} second
 */
function sameStem(first, second) {
  return stemOf(first).toLowerCase() === stemOf(second).toLowerCase();
}

/**
 * @param {TableSurvey} table
 * @param {string} name
 */
function isNamed(table, name) {
  return table.name === name || table.name.replace(/\.\w+$/, '') === name;
}

/**
 * Downtime and overtime have the same headers, and only their names differ.
 * @param {TableSurvey} first
 * @param {TableSurvey} second
 */
function areAlike(first, second) {
  return shareHeaders(first.headers, second.headers) && (!first.kind || !second.kind || first.kind === second.kind);
}

/**
 * @param {string[]} first
 * @param {string[]} second
 */
function shareHeaders(first, second) {
  const shared = first.filter(header => second.includes(header)).length;
  return shared > 0 && shared >= LEAST_SHARED * Math.max(first.length, second.length);
}
