// Words the options that mend an error or settle a doubt as controls, so that a planner never has to type one.
import { controlName } from './errors.js';
import { button, el } from './shared/dom.js';
import { fieldText } from './shared/words.js';

/**
 * @typedef {{ option: string, values: string[], example: string | null, purpose: string | null }} Remedy
 * @typedef {{ place?: string, file?: string, option?: string | null, message?: string, cause?: string,
 *   remedies?: Remedy[] }} Message
 */

/**
 * The labels of buttons for values of the form MEANING=NAME.
 * @type {Record<string, (meaning: string, name: string) => string>}
 */
const PHRASES = {
  column: (meaning, name) =>
    (meaning.endsWith('ignore') ? `Do not use “${name}”` : `Use “${name}” as ${fieldText(meaning.split('.').at(-1))}`),
  table: (meaning, name) => (meaning === 'ignore' ? `Leave out “${name}”` : `Read “${name}” as ${meaning}`),
  rowStatus: (meaning, name) => `${meaning === 'plan' ? 'Plan' : 'Leave out'} rows marked “${name}”`,
  family: (meaning, name) => `Read “${name}” as “${meaning}”`,
  blank: (meaning, name) => `Take an empty ${meaning} as ${name}`,
  accept: () => 'That is right',
};

/** With more values than this, they are offered in the option's field or in a list. */
const MOST_BUTTONS = 4;

export class Remedies {
  /** @type {import('./option-fields.js').OptionFields} */
  #fields;

  /** @type {(option: string, value: string) => void} */
  #onChoose;

  /**
   * @param {import('./option-fields.js').OptionFields} fields
   * @param {(option: string, value: string) => void} onChoose
   */
  constructor(fields, onChoose) {
    this.#fields = fields;
    this.#onChoose = onChoose;
  }

  /**
   * A message as the page lists it: an option at fault is called by its label, and each remedy is a control.
   * @param {Message} message
   */
  word({ place, option, message, cause, remedies = [] }) {
    return {
      place: (option && (this.#fields.row(option)?.label ?? controlName(option))) || place,
      message: [cause ?? message,
        remedies.length > 0 && el('div', { class: 'remedies' }, remedies.map(remedy => this.#offer(remedy)))],
    };
  }

  /** @param {Remedy} remedy */
  #offer(remedy) {
    const { option, values, purpose } = remedy;
    const controls = values.length > MOST_BUTTONS ? this.#list(remedy)
      : values.length > 0 ? values.map(value => button(this.#label(option, value), () => this.#onChoose(option, value)))
        : this.#ask(remedy);
    // A phrase says all that its purpose would.
    const needsPurpose = purpose && !(values.length > 0 && option in PHRASES);
    return el('span', { class: 'remedy', title: purpose }, needsPurpose && `${purpose}:`, controls);
  }

  /** @param {Remedy} remedy */
  #list({ option, values }) {
    const label = this.#fields.row(option)?.label ?? controlName(option) ?? option;
    const wordsFor = (/** @type {string} */ value) => (option in PHRASES ? this.#label(option, value) : value);
    /** @type {HTMLSelectElement} */
    const list = el('select', { 'aria-label': `Choose: ${label}`, onchange: () => this.#onChoose(option, list.value) },
      el('option', { value: '' }, `${label}: choose one…`), values.map(value => el('option', { value }, wordsFor(value))));
    return list;
  }

  /**
   * The control for a value that only the user knows.
   * @param {Remedy} remedy
   */
  #ask({ option, example }) {
    const field = this.#fields.control(option);
    if (field) {
      return button(`Set “${this.#fields.row(option)?.label}”`, () => {
        field.closest('details')?.setAttribute('open', '');
        field.focus();
      });
    }
    if (option === 'column' || option === 'table') return `Choose the ${option}’s meaning in the lists below.`;

    // Of a value such as size=250, the user gives only the second part.
    const [meaning, sample] = split(example ?? '');
    /** @type {HTMLInputElement} */
    const input =
      el('input', { class: 'short', placeholder: sample, required: true, 'aria-label': `${option} ${meaning}`.trim() });
    /** @param {Event} event */
    const onsubmit = event => {
      event.preventDefault();
      this.#onChoose(option, meaning ? `${meaning}=${input.value}` : input.value);
    };
    return el('form', { class: 'remedy', onsubmit }, input, el('button', {}, 'Use this'));
  }

  /**
   * @param {string} option
   * @param {string} value
   */
  #label(option, value) {
    if (option in PHRASES) return PHRASES[option](...split(value));
    const row = this.#fields.row(option);
    if (option === 'now' && value === 'now') return 'Plan from now';
    return `${row?.label ?? option}: ${row?.choices.find(choice => choice.value === value)?.label ?? value}`;
  }
}

/**
 * @param {string} value
 * @returns {[string, string]} What stands before and after the first equals sign; without one, the first is empty.
 */
function split(value) {
  const at = value.indexOf('=');
  return [value.slice(0, Math.max(at, 0)), value.slice(at + 1)];
}
