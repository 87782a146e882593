// A replan against the plan that it started from.
import { exact } from './shared/clock.js';
import { card, el } from './shared/dom.js';
import { jobLink } from './shared/job-tables.js';
import { tableCard } from './shared/table.js';
import { changeText, counted, MEASURES, measureText, number } from './shared/words.js';

/** By this much a start may shift when time 0 moves. */
const ROUNDING = 0.0003;

/** Finds the jobs whose place differs. Their batches are marked `changed`, and get the `earlier` places for the chart. */
export function compare(plan, earlier) {
  // Another day's export has another time 0.
  const here = time => plan.problem.clock.from(earlier.problem.clock, time);
  const moved = batch => ({ ...batch, start: here(batch.start), end: here(batch.end), completion: here(batch.completion) });
  const places = new Map(earlier.problem.jobs.map(job =>
    [job.id, (earlier.itemsOf[job.index] ?? []).map(item => ({ ...item, batch: moved(item.batch) }))]));
  const machines = new Map(plan.problem.machines.map(machine => [machine.id, machine]));
  const changes = plan.problem.jobs.map(job => {
    const before = places.get(job.id) ?? [], items = plan.itemsOf[job.index] ?? [];
    const pairs = items.length === 0 ? [{ was: before[0]?.batch }] : items.map(({ step, part, batch }) =>
      ({ was: before.find(other => other.step === step && other.part === part)?.batch, now: batch }));
    const differs = ({ was, now }) => !now?.started
      && (was?.machine.id !== now?.machine.id || Math.abs(was?.start - now?.start) > ROUNDING);
    return { job, isNew: !places.has(job.id), pairs: pairs.filter(differs) };
  }).filter(({ isNew, pairs }) => isNew || pairs.length > 0);

  // A job is listed once, with the last of its steps and parts that changed.
  const moves = changes.map(({ job, isNew, pairs }) => ({ job, isNew, ...pairs.at(-1) }));
  for (const { was, now } of changes.flatMap(change => change.pairs).filter(pair => pair.now)) {
    now.changed = true;
    now.earlier ??= [];
    const machine = machines.get(was?.machine.id);
    if (machine && !now.earlier.some(mark => mark.machine === machine && mark.start === was.start)) {
      now.earlier.push({ kind: 'earlier', machine, start: was.start, end: was.end });
    }
  }
  const gone = places.size - plan.problem.jobs.filter(job => places.has(job.id)).length;
  return { plan, earlier, moves, gone, earlierEnd: here(earlier.horizon) };
}

export function comparisonCards({ plan, earlier, moves, gone, earlierEnd }, run, locate, objectives = []) {
  const { clock, weights } = plan.problem;
  const added = moves.filter(move => move.isNew).length;
  const names = Object.keys(plan.measures).filter(name => name in earlier.measures
    && (name in weights || objectives.includes(name) || ['lateJobs', 'makespan', 'energyCost', 'runningCost'].includes(name)));

  // Makespans from different times 0 do not compare.
  const showsEnd = clock.dated && (!objectives.includes('makespan') || clock.start !== earlier.problem.clock.start);

  // With jobs gone, a lower figure is no gain.
  const verdict = (was, now) => (gone > 0 ? 'muted' : now < was ? 'good' : 'bad');
  const difference = (was, now, text) =>
    (was > 0 && now >= 0 ? changeText(now, was) : `${text(Math.abs(now - was))} ${now < was ? 'lower' : 'higher'}`);
  const change = (label, was, now, text, by = difference(was, now, text)) => el('div', {},
    el('div', { class: 'muted' }, label),
    was === now ? [el('b', {}, text(now)), el('span', { class: 'muted' }, ' as before')]
      : [`${text(was)} → `, el('b', {}, text(now)), ' ', el('span', { class: verdict(was, now) }, `(${by})`)]);
  const shiftText = by => by !== null && (by === 0 ? 'as before' : `${clock.span(Math.abs(by))} ${by > 0 ? 'later' : 'earlier'}`);
  const summary = card('comparison', 'Against the earlier run', el('a', { href: `#/runs/${run.previous}` }, 'Open the earlier run'),
    el('div', { class: 'changes' },
      el('div', {}, el('div', { class: 'muted' }, 'Jobs'),
        el('b', {}, `${number(moves.length - added)} moved`),
        added > 0 && `, ${number(added)} new`, gone > 0 && `, ${number(gone)} gone`),
      names.map(name => (name === 'makespan' && showsEnd
        ? change('Last batch ends', earlierEnd, plan.horizon, time => clock.at(time), shiftText(exact(plan.horizon - earlierEnd)))
        : change(MEASURES[name].label, earlier.measures[name], plan.measures[name], value => measureText(name, value, clock)))),
      plan.unscheduled.length + earlier.unscheduled.length > 0
        && change('Unscheduled', earlier.unscheduled.length, plan.unscheduled.length, value => counted(value, 'job'))),
    gone > 0 && el('p', { class: 'muted' }, 'The two plans hold different jobs, so their figures measure different work.'));
  const place = batch => (batch ? `${batch.machine.id}, ${clock.at(batch.start)}` : 'unscheduled');
  const shift = ({ was, now }) => (was && now ? exact(now.completion - was.completion) : null);
  return {
    summary,
    moves: moves.length > 0 && tableCard('moved-jobs', 'Changed jobs',
      'Choose a job to see it in the chart, where a dashed outline shows its earlier place.', [
        { title: 'Job', kind: 'id', value: ({ job }) => job.id, cell: ({ job, now }) => (now ? jobLink(job, locate) : job.id) },
        { title: 'Was', kind: 'id', value: ({ was, isNew }) => (isNew ? 'new' : place(was)) },
        { title: 'Is now', kind: 'id', value: ({ now }) => place(now) },
        { title: 'Ends', kind: 'number', value: shift, cell: move => shiftText(shift(move)) },
      ], moves),
  };
}
