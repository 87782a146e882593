// The form for machines, their shifts and their power. It gives edits, so that the files keep their say on the rest.
import { ask } from './dialog.js';
import { shiftText } from './edit-text.js';
import { button, el, field, fill } from './shared/dom.js';
import { counted } from './shared/words.js';
import { shiftForm } from './shift-form.js';

/**
 * @typedef {import('./types.js').Machine} Machine
 * @typedef {import('./types.js').MachineEdit} MachineEdit
 * @typedef {{ machine: Machine, original?: Machine, isNew: boolean, isUsed: boolean }} Row
 *
 * @typedef {object} MachineSource
 * @property {Machine[]} machines As the files give them.
 * @property {string[]} families
 * @property {string} unit That of times, such as h.
 * @property {HTMLElement} [intro] Stands above the machines.
 */

const LEAST_SIZE = 0.0001;

/**
 * The machines of a problem, as edits leave them.
 * @param {Machine[]} machines
 * @param {import('./types.js').Edit[]} edits
 * @returns {Machine[]}
 */
export function editedMachines(machines, edits) {
  const all = new Map(machines.map(machine => [machine.id, machine]));
  for (const edit of edits) {
    if (edit.kind !== 'machine' || !(edit.isNew || all.has(edit.id))) continue;
    const fields = Object.entries({ ...all.get(edit.id), ...edit.set }).filter(([, value]) => value !== null);
    all.set(edit.id, { ...Object.fromEntries(fields), id: edit.id });
  }
  return [...all.values()];
}

/** @param {Machine} machine */
export function isOutOfUse({ availability, shifts }) {
  return availability?.length === 0 && !shifts;
}

/** @param {Machine} machine */
export function workingTimeText(machine) {
  if (isOutOfUse(machine)) return 'Out of use';
  return machine.shifts?.map(shiftText).join('; ')
    ?? (machine.availability ? counted(machine.availability.length, 'dated period') : 'Around the clock');
}

/**
 * @param {MachineSource} source
 * @param {import('./types.js').Edit[]} edits The earlier ones.
 * @param {(edits: MachineEdit[]) => void} onEdits Gets all the edits of machines, in place of the earlier ones.
 */
export function askMachines({ machines, families, unit, intro }, edits, onEdits) {
  /** @type {Row[]} */
  let rows = editedMachines(machines, edits).map(machine => rowOf(machine, machines.find(({ id }) => id === machine.id),
    edits.filter(edit => edit.kind === 'machine').find(edit => edit.id === machine.id)));
  const list = el('div', { class: 'machine-list' });
  if (rows.length === 0) rows.push({ machine: { id: '' }, isNew: true, isUsed: true });
  lay();
  ask('Machines and shifts', [intro, list, el('div', {}, button('Add a machine', () => add({ id: '' })))], 'Use these machines',
    () => onEdits(rows.map(editOf).filter(edit => edit.isNew || Object.keys(edit.set).length > 0)), check);

  function lay() {
    fill(list, rows.map(row => el('fieldset', { 'aria-label': row.machine.id || 'New machine' },
      el('div', { class: 'machine-fields' }, nameField(row), numberFields(row.machine, unit)),
      el('div', { class: 'machine-more' },
        shiftsOf(row), families.length > 1 && familiesOf(row.machine, families), toolsOf(row)))));
  }

  /** @param {Machine} machine */
  function add(machine) {
    rows.push({ machine, isNew: true, isUsed: true });
    lay();
    list.lastChild.querySelector('input').select();
  }

  /** @param {Row} row */
  function toolsOf(row) {
    const { machine, original } = row;
    const copy = () =>
      add({ ...structuredClone(machine), id: `${machine.id} (2)`, downtime: undefined, initialFamily: undefined });
    const remove = () => {
      rows = rows.filter(other => other !== row);
      lay();
    };
    const used = el('input', { type: 'checkbox', checked: row.isUsed, onchange: () => { row.isUsed = used.checked; } });
    return el('div', { class: 'tools' }, button('Copy', copy, { class: 'link' }),
      !original && rows.length > 1 && button('Remove', remove, { class: 'link' }),
      el('label', { class: 'check' }, used, 'In use'));
  }

  /** @param {Row} row */
  function shiftsOf({ machine }) {
    const summary = el('summary');
    const describe = () => fill(summary, `Shifts: ${workingTimeText(machine)}`);
    const share = () => {
      for (const row of rows) Object.assign(row.machine, structuredClone({ shifts: machine.shifts, staffed: machine.staffed }));
      lay();
    };
    describe();
    return disclosure(summary, () => shiftForm(machine, describe, rows.length > 1 ? share : undefined));
  }

  function check() {
    for (const [i, { machine }] of rows.entries()) {
      const inputs = list.children[i].querySelectorAll('input');
      if (machine.id === '') return [inputs[0], 'Give the machine a name.'];
      if (rows.findIndex(row => row.machine.id === machine.id) < i) return [inputs[0], 'Another machine has this name.'];
      if (!machine.capacity && !machine.maxJobs) return [inputs[1], 'Give a capacity, or the most jobs in a batch.'];
      if (machine.minLoad > machine.capacity) return [inputs[3], 'The least load is above the capacity.'];
    }
    return null;
  }
}

/**
 * A machine that is out of use shows the working time to which it would return.
 * @param {Machine} machine
 * @param {Machine | undefined} original
 * @param {MachineEdit | undefined} edit
 * @returns {Row}
 */
function rowOf(machine, original, edit) {
  const isUsed = !isOutOfUse(machine);
  const shown = isUsed ? machine : { ...machine, availability: undefined, ...edit?.resting };
  return { machine: structuredClone(shown), original, isNew: !original || Boolean(edit?.isNew), isUsed };
}

/**
 * A machine is taken out of use and not out of the problem, since jobs, setups and the past may name it. The edit of one that was
 * entered here holds all its fields, also once a run's problem has it.
 * @param {Row} row
 * @returns {MachineEdit}
 */
function editOf({ machine, original, isNew, isUsed }) {
  const { id, availability, shifts, staffed } = machine;

  /** @type {Machine} */
  const wanted = isUsed ? machine : { ...machine, availability: [], shifts: undefined, staffed: undefined };
  const isChanged = (/** @type {string} */ name) => JSON.stringify(wanted[name]) !== JSON.stringify(original?.[name]);
  const names = Object.keys({ capacity: 0, ...original, ...wanted }).filter(name => name !== 'id' && (isNew || isChanged(name)));
  const set = Object.fromEntries(names.map(name => [name, wanted[name] ?? null]));
  return { kind: 'machine', id, set, isNew, resting: isUsed ? undefined : { availability, shifts, staffed } };
}

/** @param {Row} row */
function nameField({ machine, original }) {
  const oninput = () => { machine.id = input.value.trim(); };
  const input = el('input', { value: machine.id, readonly: Boolean(original), oninput });
  return field('Name', input);
}

/**
 * @param {Machine} machine
 * @param {string} unit
 */
function numberFields(machine, unit) {
  /** @type {[string, string, object?][]} */
  const fields = [
    ['capacity', 'Capacity', { min: LEAST_SIZE }], ['maxJobs', 'Most jobs', { min: 1, step: 1 }], ['minLoad', 'Least load'],
    ['setup', `Setup (${unit})`], ['power', 'Power (kW)'], ['idlePower', 'Idle (kW)'], ['batchCost', 'Cost a batch'],
    ['hourlyCost', 'Cost an hour'],
  ];
  return fields.map(([name, label, limits]) => {
    const oninput = () => { machine[name] = input.value === '' ? undefined : Number(input.value); };
    const input = el('input', { type: 'number', name, min: 0, step: 'any', value: machine[name], oninput, ...limits });
    return field(label, input);
  });
}

/**
 * @param {Machine} machine
 * @param {string[]} families
 */
function familiesOf(machine, families) {
  const summary = el('summary');
  const describe = () =>
    fill(summary, `Families: ${machine.families ? `${machine.families.length} of ${families.length}` : 'all'}`);
  describe();
  return disclosure(summary, () => {
    /** @type {HTMLInputElement[]} */
    const boxes = families.map(family => el('input', { type: 'checkbox', checked: machine.families?.includes(family) ?? true }));
    const onchange = () => {
      machine.families = boxes.every(box => box.checked) ? undefined : families.filter((_, i) => boxes[i].checked);
      describe();
    };
    return el('div', { class: 'chips', onchange }, boxes.map((box, i) => el('label', { class: 'check' }, box, families[i])));
  });
}

/**
 * Its content is made when it is first opened, since a fab has hundreds of machines. A faulty field in it opens it again.
 * @param {HTMLElement} summary
 * @param {() => HTMLElement} content
 */
function disclosure(summary, content) {
  const details = el('details', {}, summary);
  details.addEventListener('toggle', () => details.append(content()), { once: true });
  details.addEventListener('invalid', () => { details.open = true; }, { capture: true });
  return details;
}
