// The changes that a planner can ask for. They are plain data, so that a tab can keep them and a later replan can change them.
import { exact } from './shared/clock.js';
import { button, el } from './shared/dom.js';

/** What a batch of the chart holds, as an edit names it. */
export function itemsOf(batch) {
  return batch.items.map(({ job, step, part, size }) => ({ job: job.id, step, part, size: part && size }));
}

export function shareItem(first, second) {
  return first.some(item => second.some(other => item.job === other.job && item.step === other.step && item.part === other.part));
}

export function pinEdit(clock, batch, machine = batch.machine, start = batch.start) {
  return {
    kind: 'pin', items: itemsOf(batch), machine: machine.id, start: clock.toJson(start), length: exact(batch.end - batch.start),
    isMove: machine !== batch.machine || start !== batch.start,
  };
}

/** The batch of a plan that an edit is about, if any. */
export function batchOf(plan, { items }) {
  const job = items && plan.problem.jobs.find(({ id }) => id === items[0].job);
  return plan.itemsOf[job?.index]?.find(({ step, part }) => step === items[0].step && part === items[0].part)?.batch;
}

/** Whether a plan has a pin's jobs where the pin wants them. */
export function isInPlace(plan, edit) {
  const batch = batchOf(plan, edit);
  return batch?.machine.id === edit.machine && Math.abs(batch.start - plan.problem.clock.fromJson(edit.start)) < 0.001;
}

/** The edit's mark in the chart, where the plan does not show it yet. */
export function markOf(plan, edit) {
  const { clock, machines } = plan.problem;
  const machine = machines.find(({ id }) => id === edit.machine);
  if (!machine) return null;
  if (edit.kind === 'down') return { kind: 'down', machine, start: clock.fromJson(edit.from), end: clock.fromJson(edit.to) };
  if (edit.kind === 'pin' && isInPlace(plan, edit)) return null;
  const start = clock.fromJson(edit.start);
  const end = edit.kind === 'pin' ? exact(start + edit.length) : clock.fromJson(edit.end);
  return { kind: 'move', machine, start, end, colour: batchOf(plan, edit)?.colour };
}

/** An edit in a list. With `onChange`, its words are a button. */
export function editTag(text, onUndo, kind = '', onChange) {
  return el('span', { class: `tag ${kind}` },
    onChange ? button(text, onChange, { class: 'words', title: 'Change this' }) : text,
    button('×', onUndo, { 'aria-label': `Undo: ${text}` }));
}
