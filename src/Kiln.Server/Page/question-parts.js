// What the answers have in common.
import { el } from './shared/dom.js';
import { plainTable } from './shared/table.js';
import { number } from './shared/words.js';

/**
 * @template Row
 * @typedef {{ title: string, kind?: string, cell: (row: Row) => unknown }} Column
 */

/**
 * A table of the first rows, with the others behind a fold.
 * @template Row
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 * @param {number} [most]
 */
export function answerTable(columns, rows, most = Infinity) {
  const table = (/** @type {Row[]} */ some) => el('div', { class: 'scroll-x' }, plainTable(columns, some));
  if (rows.length <= most) return table(rows);
  const others = el('details', {}, el('summary', {}, `${number(rows.length - most)} more`));
  others.addEventListener('toggle', () => others.append(table(rows.slice(most))), { once: true });
  return [table(rows.slice(0, most)), others];
}

/**
 * One figure of an answer.
 * @param {string} label
 * @param {unknown} value
 * @param {...unknown} notes
 */
export function answerTile(label, value, ...notes) {
  return el('div', { class: 'figure', role: 'group', 'aria-label': label }, el('div', { class: 'label' }, label),
    el('div', { class: 'value' }, value), notes.filter(Boolean).map(note => el('div', { class: 'note' }, note)));
}

/** @param {string[]} warnings */
export function warningList(warnings) {
  return warnings.length > 0 && el('ul', { class: 'notice' }, warnings.map(warning => el('li', {}, warning)));
}

/**
 * @param {number} value
 * @param {object} [properties]
 * @returns {HTMLInputElement}
 */
export function amountInput(value, properties = {}) {
  return el('input', { type: 'number', min: 0, step: 'any', required: true, value, ...properties });
}
