// The two fields that keep a replan steady.
import { el, field } from './shared/dom.js';

/**
 * The fields write into `values` as they are used.
 * @param {string} unit That of times.
 * @param {{ freeze?: string, moveCost?: string }} values
 * @param {() => void} onChange
 * @returns {HTMLElement[]}
 */
export function steadinessFields(unit, values, onChange) {
  /** @type {['freeze' | 'moveCost', string, string][]} */
  const fields = [
    ['freeze', `Freeze (${unit})`, 'Batches that start within this time from the present stay as they are'],
    ['moveCost', 'Cost of a move', 'A job moves only where that gains this much of the objective'],
  ];
  return fields.map(([name, label, title]) => {
    const input = el('input', { type: 'number', class: 'short', min: 0, step: 'any', name, title, value: values[name] });
    input.addEventListener('input', () => {
      values[name] = input.value;
      onChange();
    });
    return field(label, input);
  });
}
