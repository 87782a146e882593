// The controls for a group of options, made from the service's table of them.
import { get } from './api.js';
import { wallClock } from './shared/clock.js';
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

  /** @type {Record<string, HTMLElement | null>} */
  #places;

  /** @type {OptionRow['group']} */
  #group;

  /**
   * @param {OptionRow['group']} group
   * @param {Record<string, HTMLElement | null>} places Where the fields stand that stand apart; null for one that is left out.
   */
  constructor(group, places = {}) {
    this.#group = group;
    this.#places = places;
  }

  /** Asks the service for its options, unless it has answered before. */
  async load() {
    if (this.#rows.length > 0) return;
    /** @type {OptionRow[]} */
    const rows = await get('options');
    if (this.#rows.length > 0) return;
    this.#rows = rows;
    const shown = rows.filter(row => row.group === this.#group && row.label && this.#places[row.name] !== null);
    this.#controls = new Map(shown.map(row => [row.name, control(row)]));
    const fieldOf = (/** @type {OptionRow} */ row) => field(row.label, this.#controls.get(row.name));
    for (const row of shown) this.#places[row.name]?.prepend(fieldOf(row));
    fill(this.element, shown.filter(row => !this.#places[row.name]).map(fieldOf),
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
   * @param {string} [zone] The plant's, in which the present is meant.
   * @returns {boolean} Whether the option has a field that took the value.
   */
  set(name, value, zone) {
    const input = this.#controls.get(name);
    if (!input) return false;
    if (input.type === 'checkbox') input.checked = value === 'true';
    else input.value = input.type === 'datetime-local' && value === 'now' ? wallClock(zone) : value;
    return input.value !== '';
  }

  /**
   * Sets these fields, and empties the others. One that is being typed in is left alone.
   * @param {Record<string, string>} values
   */
  fill(values) {
    for (const [name, input] of this.#controls) {
      const isTypedIn = input === document.activeElement && ['text', 'number'].includes(input.type);
      if (input.type !== 'file' && !isTypedIn) this.set(name, values[name] ?? '');
    }
  }

  /**
   * Makes a field of text a list of the values that the files offer, or a field of text again where they offer none.
   * @param {string} name
   * @param {string[]} values
   */
  offer(name, values) {
    const row = this.row(name);
    const old = this.#controls.get(name);
    if (!row || !old || (old.dataset.offered ?? '') === values.join('\n')) return;
    const input = values.length === 0 ? control(row)
      : choice([['', 'Choose one…'], ...values.map(value => [value, value])], '', { name, title: row.meaning });
    input.dataset.offered = values.join('\n');
    old.replaceWith(input);
    this.#controls.set(name, input);
  }

  /** @returns {[string, string][]} The options that are set. */
  entries() {
    /** @type {[string, string][]} */
    const texts = [...this.#controls].filter(([, input]) => input.type !== 'file')
      .map(([name, input]) => [name, input.type === 'checkbox' && !input.checked ? '' : input.value.trim()]);
    return texts.filter(([, value]) => value);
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
