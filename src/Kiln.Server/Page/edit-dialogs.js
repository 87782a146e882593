// The forms behind the what-if buttons. They also make every change possible without a mouse.
import { ask } from './dialog.js';
import { itemsOf, pinEdit } from './edits.js';
import { exact } from './shared/clock.js';
import { choice, el, field } from './shared/dom.js';
import { idList } from './shared/words.js';

const HOLIDAY = -1;

export function timeField(clock, label, time, required = true) {
  const value = time === undefined ? '' : clock.toInput(time);
  const step = clock.dated && value.length <= 16 ? 60 : 'any';
  const input = el('input', { type: clock.dated ? 'datetime-local' : 'number', step, value, required });

  // The input shows whole seconds, so a value that was left alone stands for the exact time.
  const read = () => (input.value === value ? time : input.value ? clock.fromInput(input.value) : undefined);
  return { input, read, element: field(clock.dated ? label : `${label} (${clock.unit})`, input) };
}

/** `place` is where the batch is wanted so far, and `fault` tells why it cannot start at a time. */
export function askMove({ clock, machines }, batch, place, fault, onEdit) {
  const machine = machineChoice(machines, place.machine), start = timeField(clock, 'Start', place.start);
  ask(`Move ${idList(batch.jobs)}`, el('div', { class: 'fields' }, field('Machine', machine), start.element), 'Move',
    () => onEdit(pinEdit(clock, batch, machines[machine.value], start.read())),
    () => fault(start.read()) && [start.input, fault(start.read())]);
}

/** `period` is the { machine, start, end } to begin with; a holiday has no machine. */
export function askDown({ clock, machines }, period, onEdit) {
  const machine = machineChoice(machines, period.machine);
  const holiday = el('option', { value: HOLIDAY }, 'A holiday: no shifts on any machine');
  if (machines.some(({ hasShifts }) => hasShifts)) machine.append(holiday);
  if (!period.machine) machine.value = HOLIDAY;
  const from = timeField(clock, 'From', period.start), to = timeField(clock, 'Until', period.end);
  ask('Take a machine down', el('div', { class: 'fields' }, field('Machine', machine), from.element, to.element), 'Take down',
    () => onEdit({
      kind: machines[machine.value] ? 'down' : 'holiday', machine: machines[machine.value]?.id,
      from: clock.toJson(from.read()), to: clock.toJson(to.read()),
    }),
    () => to.read() <= from.read() && [to.input, 'The end must come after the beginning.']);
}

/** What really became of a batch. `place` is the { machine, start, end } to begin with. */
export function askBegun({ clock, machines }, batch, place, now, onEdit) {
  const machine = machineChoice(machines, place.machine);
  const start = timeField(clock, 'Started at', place.start), end = timeField(clock, 'Ends at', place.end);

  // The end follows the start until it is typed in.
  const follow = () => start.input.value && (end.input.value = clock.toInput(exact(start.read() + place.end - place.start)));
  start.input.addEventListener('input', follow);
  end.input.addEventListener('input', () => start.input.removeEventListener('input', follow));
  const fields = el('div', { class: 'fields' }, field('Machine', machine), start.element, end.element);
  ask(`When ${idList(batch.jobs)} ran`, fields, 'Record',
    () => onEdit({
      kind: 'begun', items: itemsOf(batch), machine: machines[machine.value].id,
      start: clock.toJson(start.read()), end: clock.toJson(end.read()),
    }),
    () => (start.read() > now ? [start.input, `That is after the present, ${clock.at(now)}.`]
      : end.read() <= start.read() && [end.input, 'The end must come after the start.']));
}

function machineChoice(machines, chosen) {
  return choice(machines.map(({ index, id }) => [index, id]), chosen?.index ?? 0);
}
