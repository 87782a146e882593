// The machines of the start screen's problem, and the way to their form.
import { ask } from './dialog.js';
import { machineText } from './edit-text.js';
import { editTag } from './edits.js';
import { askMachines, editedMachines, workingTimeText } from './machine-form.js';
import { button, card, el, field, fill } from './shared/dom.js';
import { plainTable } from './shared/table.js';
import { counted, number, UNITS } from './shared/words.js';

/**
 * @typedef {import('./draft.js').Draft} Draft
 * @typedef {import('./types.js').Machine} Machine
 */

const MOST_SHOWN = 8;

export class MachinesCard {
  /** @type {HTMLElement} */
  #body = el('div', { class: 'stack' });

  /** @type {HTMLElement} */
  #open = button('', () => this.ask());

  /** @type {HTMLElement} */
  #drop = button('Remove them', () => ask('Remove the machines that were entered here?',
    el('p', {}, 'The files must then list the machines.'), 'Remove', () => this.#set([], null)), { class: 'link' });

  /** @type {HTMLElement} */
  element = card('machines', 'Machines', [this.#drop, this.#open], this.#body);

  /** @type {import('./types.js').Problem | null} */
  #problem = null;

  /** Whether the files list no machines. */
  #areOwn = false;

  /** @type {() => Draft} */
  #draft;

  /** @type {() => void} */
  #onChange;

  /**
   * @param {() => Draft} draft
   * @param {() => void} onChange
   */
  constructor(draft, onChange) {
    this.#draft = draft;
    this.#onChange = onChange;
    this.element.hidden = true;
  }

  /** @param {import('./types.js').Reading | null} reading */
  show(reading) {
    const draft = this.#draft();
    this.#problem = reading?.problem ?? null;
    this.#areOwn = draft.capacityUnit !== null || Boolean(reading?.errors.some(lacksMachines));
    this.element.hidden = !reading || !(this.#problem || this.#areOwn);
    const machines = editedMachines(this.#listed(), draft.edits);
    const changes = this.#areOwn ? [] : draft.edits.filter(edit => edit.kind === 'machine');
    const undo = (/** @type {unknown} */ edit) => () => {
      draft.edits = draft.edits.filter(other => other !== edit);
      this.#onChange();
    };
    fill(this.#open, machines.length > 0 ? 'Change machines and shifts' : 'Enter the machines');
    this.#drop.hidden = draft.capacityUnit === null;
    const others = machines.length - MOST_SHOWN;
    fill(this.#body,
      machines.length === 0 ? el('p', { class: 'muted' }, 'The files list no machines. Enter them, or bring a table of them.')
        : el('div', { class: 'scroll-x' }, machineTable(machines.slice(0, MOST_SHOWN), draft.capacityUnit ?? '')),
      others > 0 && el('p', { class: 'muted' }, `And ${counted(others, 'other machine')}.`),
      changes.length > 0 && el('div', { class: 'chips' }, el('span', { class: 'muted' }, 'In place of what the files say:'),
        changes.map(edit => editTag(machineText(edit), undo(edit)))));
  }

  ask() {
    const draft = this.#draft();
    const unit = el('input', { class: 'short', value: draft.capacityUnit, placeholder: 'none' });
    const intro = el('div', { class: 'fields unit' }, field('Unit of capacity', unit),
      el('span', { class: 'muted' }, 'Such as kg or trays. It tells which column of the jobs is their size.'));
    askMachines({
      machines: this.#listed(),
      families: this.#problem?.families?.map(({ id }) => id) ?? [],
      unit: UNITS[/** @type {keyof typeof UNITS} */ (this.#problem?.timeUnit ?? 'hour')],
      intro: this.#areOwn ? intro : undefined,
    }, draft.edits, edits => this.#set(edits, this.#areOwn ? unit.value.trim() : null));
  }

  /**
   * @param {import('./types.js').MachineEdit[]} edits
   * @param {string | null} capacityUnit
   */
  #set(edits, capacityUnit) {
    const draft = this.#draft();
    draft.edits = [...edits, ...draft.edits.filter(edit => edit.kind !== 'machine')];
    draft.capacityUnit = capacityUnit;
    this.#onChange();
  }

  #listed() {
    return this.#areOwn ? [] : this.#problem?.machines ?? [];
  }
}

/** @param {import('./remedies.js').Message} error */
export function lacksMachines({ remedies = [] }) {
  return remedies.some(({ option }) => option === 'capacity');
}

/**
 * @param {Machine[]} machines
 * @param {string} unit
 */
function machineTable(machines, unit) {
  /** @type {{ title: string, kind?: string, cell: (machine: Machine) => unknown }[]} */
  const columns = [
    { title: 'Machine', kind: 'id', cell: ({ id }) => id },
    {
      title: 'Holds', kind: 'number',
      cell: ({ capacity, maxJobs }) =>
        [capacity && `${number(capacity)} ${unit}`.trim(), maxJobs && counted(maxJobs, 'job')].filter(Boolean).join(', '),
    },
    { title: 'Power', kind: 'number', cell: ({ power }) => (power ? `${number(power)} kW` : '–') },
    { title: 'Works', cell: workingTimeText },
  ];
  return plainTable(columns, machines);
}
