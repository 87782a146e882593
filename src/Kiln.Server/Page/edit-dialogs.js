// The forms behind the what-if buttons. They also make every change possible without a mouse.
import { ask } from './dialog.js';
import { downEdit, pinEdit, rushEdit } from './edits.js';
import { exact } from './shared/clock.js';
import { choice, el, field } from './shared/dom.js';
import { idList } from './shared/words.js';

export function timeField(clock, label, time, required = true) {
  const value = time === undefined ? '' : clock.toInput(time);
  const step = clock.dated && value.length <= 16 ? 60 : 'any';
  const input = el('input', { type: clock.dated ? 'datetime-local' : 'number', step, value, required });

  // The input shows whole seconds, so a value that was left alone stands for the exact time.
  const read = () => (input.value === value ? time : input.value ? clock.fromInput(input.value) : undefined);
  return { input, read, element: field(clock.dated ? label : `${label} (${clock.unit})`, input) };
}

export function askMove({ clock, machines }, batch, onEdit) {
  const machine = machineChoice(machines, batch.machine), start = timeField(clock, 'Start', batch.start);
  ask(`Move ${idList(batch.jobs)}`, el('div', { class: 'fields' }, field('Machine', machine), start.element), 'Move',
    () => onEdit(pinEdit(clock, batch, machines[machine.value], start.read())));
}

export function askDown({ problem: { clock, machines }, horizon }, batch, now, onEdit) {
  const machine = machineChoice(machines, batch?.machine);
  const from = timeField(clock, 'From', batch?.start ?? now);
  const to = timeField(clock, 'Until', batch?.end ?? clock.snap(now + horizon / 4, horizon / 50));
  ask('Take a machine down', el('div', { class: 'fields' }, field('Machine', machine), from.element, to.element), 'Take down',
    () => onEdit(downEdit(clock, machines[machine.value], from.read(), to.read())),
    () => to.read() <= from.read() && [to.input, 'The end must come after the beginning.']);
}

/** The form starts from a job of the same family, since a rush job is mostly like its fellows. */
export function askRush(plan, source, takenIds, now, onEdit) {
  const { clock, families, jobs, weights } = plan.problem;
  const taken = new Set([...jobs.map(job => job.id), ...takenIds]);
  let serial = 1;
  while (taken.has(`Rush ${serial}`)) serial++;
  const numberInput = value => el('input', { type: 'number', min: 0, step: 'any', required: true, value });
  const id = el('input', { required: true, value: `Rush ${serial}` }), size = numberInput(1), duration = numberInput();
  const weight = numberInput(exact(10 * jobs.reduce((most, job) => Math.max(most, job.weight), 0.1)));
  const choices = [...families, ...(families.length === 0 || jobs.some(job => job.family === undefined) ? [undefined] : [])];
  const family = choice(choices.map((name, i) => [i, name ?? 'No family']), 0, { onchange: copyFellow });
  const release = timeField(clock, 'Release', now);
  const due = timeField(clock, 'Due', clock.snap(now + plan.horizon / 3, plan.horizon / 50));
  const isHard = el('input', { type: 'checkbox', checked: !('weightedTardiness' in weights) });
  const routes = (source.routes ?? []).map(({ id: name }) => name);
  const route = choice([...routes.map(name => [name, name]), ['', 'One step']], routes[0] ?? '', { onchange: copyFellow });
  copyFellow();
  ask('Add a rush job', [
    el('div', { class: 'fields' }, field('Job', id), routes.length > 0 && field('Route', route),
      families.length > 0 && field('Family', family), field('Size', size),
      field(`Duration (${clock.unit})`, duration), release.element, due.element, field('Weight', weight)),
    el('label', { class: 'check' }, isHard, 'It must end by then, whatever that costs'),
  ], 'Add', () => onEdit(rushEdit(clock, {
    id: id.value.trim(), size: Number(size.value),
    ...(route.value ? { route: route.value } : { family: choices[family.value], duration: Number(duration.value) || undefined }),
    weight: Number(weight.value), release: release.read(), due: due.read(), isHard: isHard.checked,
  })), () => taken.has(id.value.trim()) && [id, 'Another job has this name.']);

  function copyFellow() {
    const fellow = source.jobs.find(job => (route.value ? job.route === route.value : job.family === choices[family.value]));
    family.disabled = duration.disabled = Boolean(route.value);
    size.value = fellow?.size ?? 1;
    duration.value = fellow?.duration ?? '';
    duration.required = choices[family.value] === undefined;
    duration.placeholder = duration.required ? '' : 'as its family';
  }
}

function machineChoice(machines, chosen) {
  return choice(machines.map(({ index, id }) => [index, id]), chosen?.index ?? 0);
}
