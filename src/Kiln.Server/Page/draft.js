// All that the start screen holds: files, how to read them, changes to the machines, and the goal. A plant is a stored draft.
import { get, post, put } from './api.js';
import { survey } from './file-matching.js';

/**
 * @typedef {import('./types.js').Edit} Edit
 * @typedef {import('./types.js').Plant} Plant
 * @typedef {import('./types.js').Reading} Reading
 * @typedef {{ part: string, file: File } & import('./types.js').Survey} Source A file, and the part of a form that it goes in.
 *
 * @typedef {object} Kept What holds from one export to the next.
 * @property {Record<string, string>} fields The reading options that have a field.
 * @property {[string, string][]} choices The other reading options, such as the meanings of columns. The later one counts.
 * @property {Edit[]} edits
 * @property {string | null} capacityUnit Null unless the machines were entered here because the files list none.
 * @property {Record<string, any>} goal
 * @property {{ freeze?: string, moveCost?: string, redoesFinished?: boolean }} replanning
 *
 * @typedef {Kept & { jobHeaders: string[], fileNames: string[] }} PlantSettings
 *
 * @typedef {object} Today
 * @property {Source[]} sources
 * @property {string | null} plantId
 * @property {string | null} plantName Null until one is typed or stored.
 * @property {boolean} [isOpened] Whether the plant was chosen by hand, so that any export belongs to it.
 * @property {string} [follows] The plan whose edits have been taken over.
 * @property {boolean} [isAfresh]
 * @property {boolean} [isExample]
 * @property {boolean} [hasOwnNow] Whether the present was typed since the last run.
 *
 * @typedef {Kept & Today} Draft
 */

/** The name under which machines that were entered here are read beside the files. */
export const MACHINE_TABLE = 'Machines entered on the page.csv';

/** The options that a price file may need otherwise than the tables showed them. */
const TABLE_HABITS = ['dateOrder', 'decimal'];

/** @returns {Draft} */
export function emptyDraft() {
  return {
    sources: [], plantId: null, plantName: null, fields: {}, choices: [], edits: [], capacityUnit: null, goal: {}, replanning: {},
  };
}

/**
 * The files and the reading options, as a form.
 * @param {Draft} draft
 */
export function formOf(draft) {
  const form = filesOf(draft);
  const hasPrices = draft.sources.some(({ part }) => part === 'prices');
  const choices = draft.choices.filter(([name]) => !(name in draft.fields) && !(hasPrices && TABLE_HABITS.includes(name)));
  for (const [name, value] of [...Object.entries(draft.fields), ...choices]) form.append(name, value);
  if (draft.capacityUnit !== null) {
    form.append('file', machineTable(draft));
    form.append('table', `machines=${MACHINE_TABLE}`);
  }
  return form;
}

/**
 * @param {Plant} plant
 * @returns {Promise<Draft>}
 */
export async function draftOf({ id, name, settings }) {
  /** @type {{ part: string, name: string, content: string }[]} */
  const stored = await get(`plants/${id}/files`);
  const files = stored.map(({ name: own, content }) => new File([Uint8Array.from(atob(content), c => c.charCodeAt(0))], own));
  const sources = (await survey(files)).map((source, i) => ({ ...source, part: stored[i].part }));
  return { ...emptyDraft(), ...settings, sources, plantId: id, plantName: name };
}

/**
 * Stores a draft as a plant. What the files showed beyond doubt is kept with the corrections, so that the next export is read
 * alike, or not at all.
 * @param {Draft} draft
 * @param {string} name
 * @param {Reading} reading
 * @returns {Promise<Plant>}
 */
export function storePlant(draft, name, reading) {
  const fields = Object.fromEntries(Object.entries(draft.fields).filter(([option]) => option !== 'now' && option !== 'start'));
  const jobs = reading.tables.find(table => table.role === 'jobs');
  const tables = draft.sources.find(({ file }) => file.name === jobs?.file)?.tables ?? [];

  /** @type {PlantSettings} */
  const settings = {
    fields,
    choices: lastingChoices(draft, reading),
    edits: draft.edits.filter(edit => edit.kind === 'machine'),
    capacityUnit: draft.capacityUnit,
    goal: { ...draft.goal, name: '', finishBy: '' },
    replanning: draft.replanning,
    jobHeaders: (tables.find(table => table.name === jobs?.name) ?? tables[0])?.headers ?? [],
    fileNames: draft.sources.map(({ file }) => file.name),
  };
  const form = filesOf(draft);
  form.delete('reading');
  form.append('name', name);
  form.append('settings', JSON.stringify(settings));
  return draft.plantId ? put(`plants/${draft.plantId}`, form) : post('plants', form);
}

/** @param {Draft} draft */
function filesOf({ sources }) {
  const form = new FormData();
  for (const { part, file } of sources) form.append(part, file);
  return form;
}

/**
 * @param {Draft} draft
 * @param {Reading} reading
 * @returns {[string, string][]}
 */
function lastingChoices({ fields, capacityUnit }, { reading }) {
  const isOfMachineTable = (/** @type {string} */ value) => capacityUnit !== null && /^machines[.=]/.test(value);
  return Object.entries(reading?.options ?? {}).filter(([option]) => !(option in fields)).flatMap(([option, values]) =>
    [values].flat().filter(value => !isOfMachineTable(value)).map(value => /** @type {[string, string]} */ ([option, value])));
}

/**
 * The reader needs the machines' names and the unit of their capacity, to tell which columns of the jobs refer to them.
 * @param {Draft} draft
 */
function machineTable({ edits, capacityUnit }) {
  const quoted = (/** @type {unknown} */ text) => `"${String(text).replaceAll('"', '""')}"`;

  // The edits set the true capacities. A whole number here cannot be taken for the files' decimal mark.
  const rows = edits.flatMap(edit =>
    (edit.kind === 'machine' && edit.isNew ? [[edit.id, Math.ceil(edit.set.capacity ?? edit.set.maxJobs)]] : []));
  const header = ['Machine', capacityUnit ? `Capacity (${capacityUnit})` : 'Capacity'];
  return new File([[header, ...rows].map(row => row.map(quoted).join(',')).join('\n')], MACHINE_TABLE);
}
