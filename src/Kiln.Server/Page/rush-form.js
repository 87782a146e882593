// The form for a job that the files do not have.
import { ask } from './dialog.js';
import { timeField } from './edit-dialogs.js';
import { exact } from './shared/clock.js';
import { choice, el, field } from './shared/dom.js';
import { goalText, number, weighsDueDates } from './shared/words.js';

/**
 * @typedef {import('./types.js').Job} Job
 * @typedef {import('./types.js').Problem} Problem
 *
 * @typedef {object} RushContext
 * @property {Problem} problem With its machines and jobs as the edits leave them.
 * @property {import('./types.js').Clock} clock
 * @property {number} span The length of the plan.
 * @property {string[]} goal The measures that count.
 * @property {number} now
 */

const LEAST = 0.0001;
const MOST_ROUTES = 30;

/** A rush job weighs so many times as much as the weightiest of the others. */
const URGENCY = 10;

/**
 * The form starts from a job of the same family or route, since a rush job is mostly like its fellows.
 * @param {RushContext} context
 * @param {Job | undefined} earlier The job, where one is changed.
 * @param {(edit: { kind: 'job', job: Job }) => void} onEdit
 * @param {{ title: string, verb: string }} [words] Where the job is only asked about.
 */
export function askRush({ problem, clock, span, goal, now }, earlier, onEdit, words) {
  const jobs = problem.jobs.filter(job => job.id !== earlier?.id);
  const taken = new Set(jobs.map(job => job.id));
  let serial = 1;
  while (taken.has(`Rush ${serial}`)) serial++;
  const id = el('input', { required: true, value: earlier?.id ?? `Rush ${serial}` });
  const size = numberInput({ min: LEAST, required: true });
  const duration = numberInput({ min: LEAST });
  const splitBy = numberInput({ min: LEAST, placeholder: 'not divided' });
  const weight = numberInput({
    required: true, value: earlier?.weight ?? exact(URGENCY * jobs.reduce((most, job) => Math.max(most, job.weight ?? 1), 0.1)),
  });
  const families = familiesOf(problem);
  const family = choice(families.map((name, i) => [i, name ?? 'No family']), Math.max(0, families.indexOf(earlier?.family)));
  const ways = waysOf(problem);
  const way = choice(ways.map(({ label }, i) => [i, label]),
    earlier ? ways.findIndex(({ fields }) => goesBy(earlier, fields)) : 0);
  const uses = [...new Set(problem.machines.flatMap(machine => Object.keys(machine.limits ?? {})))]
    .map(name => ({ name, input: numberInput({}) }));
  const range = jobs.some(job => job.range) ? [numberInput({ min: null }), numberInput({ min: null })] : [];
  const release = timeField(clock, 'Release', earlier?.release === undefined ? now : clock.fromJson(earlier.release));
  const due = timeField(clock, 'Due', earlier ? clock.fromJson(earlier.due) : clock.snap(now + span / 3, span / 50));
  const isHard = el('input', { type: 'checkbox', checked: earlier ? 'deadline' in earlier : !words && !weighsDueDates(goal) });
  for (const list of [family, way]) list.addEventListener('change', () => fillFrom(undefined));
  fillFrom(earlier);
  ask(words?.title ?? (earlier ? `Change ${earlier.id}` : 'Add a rush job'), [
    el('div', { class: 'fields' }, field('Job', id), ways.length > 1 && field('Route', way),
      families[0] !== undefined && field('Family', family), field('Size', size), field(`Duration (${clock.unit})`, duration),
      release.element, due.element, field('Weight', weight), field('May be divided in steps of', splitBy),
      uses.map(({ name, input }) => field(`Takes of ${name}`, input)),
      range.map((input, i) => field(i ? 'Range up to' : 'Range from', input))),
    !words && !weighsDueDates(goal) && el('p', { class: 'notice' },
      `This goal (${goalText(goal)}) ignores due dates. Only the tick below keeps the job on time.`),
    el('label', { class: 'check' }, isHard, 'It must end by then, or be left out'),
  ], words?.verb ?? (earlier ? 'Change' : 'Add'), () => onEdit({ kind: 'job', job: read() }), check);

  /** @param {Job | undefined} own */
  function fillFrom(own) {
    const { fields } = ways[way.value];
    const name = families[family.value];
    const fellow = own ?? jobs.find(job => goesBy(job, fields) && (fields || job.family === name));
    family.disabled = Boolean(fields);
    duration.disabled = Boolean(fields);
    size.value = fellow?.size ?? 1;
    duration.value = fellow?.duration ?? '';
    duration.required = name === undefined || fellow?.duration !== undefined && !hasDuration(problem, name);
    duration.placeholder = fields ? 'as its steps' : duration.required ? '' : 'as its family';
    splitBy.value = fellow?.splitBy ?? '';
    for (const use of uses) use.input.value = fellow?.uses?.[use.name] ?? '';
    range.forEach((input, i) => { input.value = fellow?.range?.[i ? 'to' : 'from'] ?? ''; });
  }

  /** @returns {Job} */
  function read() {
    const used = uses.filter(({ input }) => input.value).map(({ name, input }) => [name, Number(input.value)]);
    return {
      id: id.value.trim(),
      ...ways[way.value].fields ?? { family: families[family.value], duration: Number(duration.value) || undefined },
      size: Number(size.value),
      splitBy: Number(splitBy.value) || undefined,
      weight: Number(weight.value),
      uses: used.length > 0 ? Object.fromEntries(used) : undefined,
      range: range[0]?.value ? { from: Number(range[0].value), to: Number(range[1].value || range[0].value) } : undefined,
      release: clock.toJson(release.read()),
      due: clock.toJson(due.read()),
      ...isHard.checked && { deadline: clock.toJson(due.read()) },
    };
  }

  function check() {
    const job = read();
    const room = problem.machines.reduce((most, machine) => Math.max(most, machine.capacity ?? Infinity), 0);
    if (job.id === '') return [id, 'Give the job a name.'];
    if (taken.has(job.id)) return [id, 'Another job has this name.'];
    if (Math.min(job.size, job.splitBy ?? Infinity) > room) {
      return [job.splitBy ? splitBy : size, `No machine holds more than ${number(room)}. Give less, or let the job be divided.`];
    }
    if (release.read() < 0) return [release.input, `The plan begins at ${clock.at(0)}.`];
    if (job.range?.to < job.range?.from) return [range[1], 'The range must not end below its beginning.'];
    const soonest = Math.max(now, release.read()) + (job.duration ?? 0);
    return isHard.checked && due.read() < soonest && [due.input, `The job cannot end before ${clock.at(soonest)}.`];
  }
}

/** @param {object} properties */
function numberInput(properties) {
  return el('input', { type: 'number', min: 0, step: 'any', ...properties });
}

/**
 * @param {Problem} problem
 * @returns {(string | undefined)[]}
 */
function familiesOf({ families = [], jobs }) {
  const hasNone = families.length === 0 || jobs.some(job => !job.family && !job.route && !job.steps);
  return [...families.map(({ id }) => id), ...hasNone ? [undefined] : []];
}

/**
 * The routes that a new job may take: the problem's, those that jobs list for themselves, or one step.
 * @param {Problem} problem
 * @returns {{ label: string, fields?: { route?: string, steps?: object[] } }[]}
 */
function waysOf({ routes = [], jobs }) {
  const own = new Map(jobs.filter(job => job.steps).reverse().map(job => [JSON.stringify(job.steps), job]));
  return [
    ...routes.map(({ id }) => ({ label: id, fields: { route: id } })),
    ...[...own.values()].reverse().slice(0, MOST_ROUTES).map(({ id, steps }) => ({ label: `As ${id}`, fields: { steps } })),
    { label: 'One step' },
  ];
}

/**
 * @param {Job} job
 * @param {{ route?: string, steps?: object[] }} [way]
 */
function goesBy(job, way = {}) {
  return job.route === way.route && JSON.stringify(job.steps) === JSON.stringify(way.steps);
}

/**
 * @param {Problem} problem
 * @param {string} family
 */
function hasDuration({ families = [], machines }, family) {
  return families.some(own => own.id === family && 'duration' in own) || machines.some(machine => machine.durations?.[family]);
}
