// The words for an edit.
import { idList, number } from './shared/words.js';

/** @typedef {import('./types.js').Shift} Shift */

export const DAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

/** @type {Record<string, string>} */
const FIELD_WORDS = {
  maxJobs: 'most jobs', minLoad: 'least load', idlePower: 'idle power', batchCost: 'cost a batch', hourlyCost: 'cost an hour',
  staffed: 'staffing', availability: 'in use',
};

/**
 * @param {import('./types.js').Edit} edit
 * @param {import('./types.js').Clock} clock
 */
export function editText(edit, clock) {
  const at = (/** @type {import('./types.js').Time} */ time) => clock.at(clock.fromJson(time));
  const jobs = 'items' in edit ? idList(edit.items.map(({ job }) => ({ id: job })), 2) : '';
  switch (edit.kind) {
    case 'pin':
      return edit.isMove ? `Move ${jobs} to ${edit.machine} at ${at(edit.start)}${edit.isHeld ? ', pinned' : ''}`
        : `Pin ${jobs} on ${edit.machine} at ${at(edit.start)}`;
    case 'unpin': return `Unpin ${jobs}`;
    case 'down': return `${edit.machine} down ${at(edit.from)} to ${at(edit.to)}`;
    case 'holiday': return `No shifts ${at(edit.from)} to ${at(edit.to)}`;
    case 'job': return `Add ${edit.job.id}, due ${at(edit.job.due)}`;
    case 'begun': return `${jobs} started on ${edit.machine} at ${at(edit.start)}, until ${at(edit.end)}`;
    case 'notBegun': return `${jobs} not started`;
    case 'started': return 'What has started';
    case 'machine': return machineText(edit);
  }
}

/** @param {import('./types.js').MachineEdit} edit */
export function machineText({ id, set, isNew }) {
  if (isNew) return `Add machine ${id}`;
  if (set.availability?.length === 0) return `${id} out of use`;
  return `${id}: ${Object.entries(set).map(([field, value]) =>
    (FIELD_WORDS[field] ?? field)
      + (typeof value === 'number' ? ` ${number(value)}${/power$/i.test(field) ? ' kW' : ''}` : '')).join(', ')}`;
}

/**
 * Such as "Mon–Fri 06:00–22:00".
 * @param {Shift} shift
 */
export function shiftText({ days = DAYS, from, to }) {
  const own = DAYS.filter(day => days.includes(day));
  const isRun = own.length > 2 && DAYS.join().includes(own.join());
  return `${own.length === DAYS.length ? 'Daily' : isRun ? `${own[0]}–${own.at(-1)}` : own.join(', ')} ${from}–${to}`;
}
