// The controls for a group of options, made from the service's table of them.
import { get } from './api.js';
import { keep } from './files.js';
import { choice, el, field, fill } from './shared/dom.js';

/**
 * A row of the table of options.
 * @typedef {object} OptionRow
 * @property {string} name
 * @property {'reading' | 'solving'} group
 * @property {'text' | 'whole' | 'number' | 'flag' | 'choice' | 'time' | 'zone' | 'file'} kind
 * @property {string} meaning
 * @property {string | null} label Null where the page has no field for it.
 * @property {boolean} repeated
 * @property {number | null} least
 * @property {number | null} most
 * @property {{ value: string, label: string }[]} choices
 */

export class OptionFields {
  /** @type {HTMLElement} */
  element = el('div', { class: 'contents' });

  /** @type {OptionRow[]} */
  #rows = [];

  /** @type {Map<string, HTMLInputElement>} */
  #controls = new Map();

  /** @type {Map<string, File>} */
  #files = new Map();

  /** @type {OptionRow['group']} */
  #group;

  /** @param {OptionRow['group']} group */
  constructor(group) {
    this.#group = group;
  }

  /** Asks the service for its options, unless it has answered before. */
  async load() {
    if (this.#rows.length > 0) return;
    /** @type {OptionRow[]} */
    const rows = await get('options');
    if (this.#rows.length > 0) return;
    this.#rows = rows;
    const shown = rows.filter(row => row.group === this.#group && row.label);
    this.#controls = new Map(shown.map(row => [row.name, control(row)]));
    fill(this.element, shown.map(row => field(row.label, this.#controls.get(row.name))),
      shown.some(row => row.kind === 'zone')
        && el('datalist', { id: 'zones' }, Intl.supportedValuesOf('timeZone').map(value => el('option', { value }))));
  }

  /** @param {string} name */
  row(name) {
    return this.#rows.find(row => row.name === name);
  }

  /** @param {string} name */
  control(name) {
    return this.#controls.get(name);
  }

  /**
   * @param {string} name
   * @param {string} value
   * @returns {boolean} Whether the option has a field that took the value.
   */
  set(name, value) {
    const input = this.#controls.get(name);
    if (!input) return false;
    if (input.type === 'checkbox') input.checked = value === 'true';
    else input.value = input.type === 'datetime-local' && value === 'now' ? present() : value;
    return input.value !== '';
  }

  /**
   * Takes the file of a field that has changed into memory.
   * @param {HTMLInputElement} input
   */
  async keepFile(input) {
    const [file] = await keep([...input.files ?? []]);
    if (file) this.#files.set(input.name, file);
    else this.#files.delete(input.name);
  }

  forgetFiles() {
    this.#files.clear();
  }

  /** @returns {[string, string | File][]} The options that are set. */
  entries() {
    /** @type {[string, string][]} */
    const texts = [...this.#controls].filter(([, input]) => input.type !== 'file')
      .map(([name, input]) => [name, input.type === 'checkbox' && !input.checked ? '' : input.value.trim()]);
    return [...texts.filter(([, value]) => value), ...this.#files];
  }
}

/**
 * @param {OptionRow} row
 * @returns {HTMLInputElement}
 */
function control({ name, kind, meaning, least, most, choices }) {
  const common = { name, title: meaning };
  if (kind === 'choice') {
    return choice([['', 'From the files'], ...choices.map(({ value, label }) => [value, label])], '', common);
  }
  const properties = {
    text: {},
    whole: { type: 'number', min: least, max: most },
    number: { type: 'number', min: least, max: most, step: 'any' },
    flag: { type: 'checkbox', value: 'true' },
    time: { type: 'datetime-local' },
    zone: { list: 'zones' },
    file: { type: 'file' },
  };
  return el('input', { ...common, ...properties[kind] });
}

/** The present on this computer's clock, as a date-time field holds it. */
function present() {
  const now = new Date();
  now.setMinutes(now.getMinutes() - now.getTimezoneOffset());
  return now.toISOString().slice(0, 'yyyy-mm-ddThh:mm'.length);
}
