// One machine's weekly shifts.
import { DAYS } from './edit-text.js';
import { button, choice, el, field, fill } from './shared/dom.js';

/** @typedef {import('./types.js').Shift} Shift */

const STAFFING = [['', 'for the whole batch'], ['toLoad', 'to load'], ['toLoadAndUnload', 'to load and unload']];

/** @type {Shift} */
const FIRST_SHIFT = { days: DAYS.slice(0, 5), from: '06:00', to: '22:00' };

/**
 * The controls write into the machine as they are used.
 * @param {import('./types.js').Machine} machine
 * @param {() => void} onChange
 * @param {() => void} [onShare] Gives the other machines the same shifts.
 * @returns {HTMLElement}
 */
export function shiftForm(machine, onChange, onShare) {
  const element = el('div', { class: 'shifts' });
  lay();
  return element;

  /** @param {Shift[]} shifts */
  function set(shifts) {
    machine.shifts = shifts.length > 0 ? shifts : undefined;
    if (shifts.length === 0) machine.staffed = undefined;
    lay();
    element.querySelector('.add').focus();
    onChange();
  }

  function lay() {
    const shifts = machine.shifts ?? [];
    const onchange = () => { machine.staffed = staffed.value || undefined; };
    const staffed = choice(STAFFING, machine.staffed ?? '', { onchange });
    fill(element, shifts.map(shift => shiftRow(shift, onChange, () => set(shifts.filter(other => other !== shift)))),
      el('div', { class: 'chips' }, button('Add a shift', () => set([...shifts, { ...FIRST_SHIFT }]), { class: 'add' }),
        shifts.length > 0 && field('Staff are needed', staffed),
        onShare && button('Use these shifts for all machines', onShare)));
  }
}

/**
 * @param {Shift} shift
 * @param {() => void} onChange
 * @param {() => void} onRemove
 */
function shiftRow(shift, onChange, onRemove) {
  /** @type {HTMLInputElement[]} */
  const boxes = DAYS.map(day => el('input', { type: 'checkbox', checked: shift.days?.includes(day) ?? true }));
  const from = el('input', { type: 'time', required: true, value: shift.from });
  const to = el('input', { type: 'time', required: true, value: shift.to.replace('24:00', '00:00') });
  const oninput = () => {
    shift.days = DAYS.filter((_, i) => boxes[i].checked);
    shift.from = from.value;
    shift.to = to.value === '00:00' ? '24:00' : to.value;
    boxes[0].setCustomValidity(shift.days.length > 0 ? '' : 'Tick at least one day, or remove the shift.');
    onChange();
  };
  return el('div', { class: 'chips shift', oninput }, boxes.map((box, i) => el('label', { class: 'check' }, box, DAYS[i])),
    field('From', from), field('To', to), button('Remove', onRemove, { class: 'link', 'aria-label': 'Remove this shift' }));
}
