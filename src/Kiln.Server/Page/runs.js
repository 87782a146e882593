// The list of runs.
import { get, isOver, post, remove, runPath } from './api.js';
import { ask } from './dialog.js';
import { ErrorBox } from './errors.js';
import { button, card, el, field, fill } from './shared/dom.js';
import { plainTable } from './shared/table.js';
import { counted, goalText, MEASURES, measureText, number, rounded, UNITS } from './shared/words.js';

const REFRESH_MS = 2000;
const STATES = { queued: 'Waiting', running: 'Solving', done: 'Done', stopped: 'Stopped', failed: 'Failed' };
export const began = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });

export function stateBadge({ state }) {
  return el('span', { class: `state ${state}` }, STATES[state]);
}

export function runName(run) {
  return run.name || 'Unnamed run';
}

export function askName(run, errors, onRenamed) {
  const name = el('input', { required: true, maxlength: 200, value: run.name, pattern: '.*\\S.*' });
  ask('Rename this run', field('Name', name), 'Rename',
    () => errors.attempt(async () => onRenamed(await post(runPath(run.id, 'rename'), null, { name: name.value }))));
  name.select();
}

export function runsCard(title, pageSize, signal) {
  const errors = new ErrorBox();
  const body = el('div', { class: 'scroll-x' }), place = el('span');
  const newer = button('Newer', () => load(page - 1)), older = button('Older', () => load(page + 1));
  const pager = el('div', { class: 'pager', hidden: true }, place, el('div', { class: 'joined' }, newer, older));
  const columns = [
    {
      title: 'Name',
      cell: run => [el('a', { href: `#/runs/${run.id}` }, runName(run)), run.previous && el('span', { class: 'count' }, 'replan')],
    },
    { title: 'Started', kind: 'id', cell: run => began.format(new Date(run.created)) },
    { title: 'State', cell: stateBadge },
    { title: 'Jobs', kind: 'number', cell: run => number(run.jobs) },
    { title: 'Result', kind: 'number', cell: resultText },
    {
      title: el('span', { class: 'unseen' }, 'Actions'), kind: 'number',
      cell: run => el('span', { class: 'row-actions planning' },
        button('Rename', () => askName(run, errors, () => load(page)), { class: 'link', 'aria-label': `Rename ${runName(run)}` }),
        button('Delete', () => confirmDeletion(run), { class: 'link', 'aria-label': `Delete ${runName(run)}` })),
    },
  ];
  let page = 1, timer;
  signal.addEventListener('abort', () => clearTimeout(timer));
  load(1);
  return card('runs', title, null, errors.element, body, pager);

  function load(wanted) {
    return errors.attempt(async () => {
      const { runs, total } = await get('runs', { page: wanted, pageSize }).catch(error => {
        if (error.status !== 401) refresh(wanted);
        throw error;
      });
      errors.clear();
      if (!runs.length && wanted > 1) return load(wanted - 1);
      const controls = () => [...body.querySelectorAll('a, button')];
      const focused = controls().indexOf(document.activeElement), first = (wanted - 1) * pageSize;
      page = wanted;
      fill(body, runs.length ? plainTable(columns, runs) : el('p', { class: 'muted' }, 'No run yet. Each one is kept here.'));
      controls()[focused]?.focus();
      fill(place, `${number(first + 1)} to ${number(first + runs.length)} of ${number(total)}`);
      [pager.hidden, newer.disabled, older.disabled] = [total <= pageSize, page === 1, first + pageSize >= total];
      clearTimeout(timer);
      if (!runs.every(isOver)) refresh(page);
    });
  }

  function refresh(wanted) {
    clearTimeout(timer);
    if (!signal.aborted) timer = setTimeout(() => load(wanted), REFRESH_MS);
  }

  function confirmDeletion(run) {
    ask('Delete this run?', el('p', {}, `${runName(run)} and its plan will be gone for good.`), 'Delete',
      () => errors.attempt(() => remove(runPath(run.id)).then(() => load(page))));
  }
}

export function resultText({ points, objective, unscheduled, goal, timeUnit }) {
  const names = goal?.split(',').map(term => term.split('=')[0]) ?? [];
  if (points) return [counted(points, 'plan'), goal && el('span', { class: 'muted' }, `: ${goalText(names)}`)];
  if (objective === null) return null;
  const isSole = Object.hasOwn(MEASURES, goal);
  const label = isSole ? MEASURES[goal].label : goal ? `Weighted sum of ${goalText(names)}` : 'Objective';
  return [unscheduled > 0 && el('span', { class: 'bad' }, `${number(unscheduled)} unscheduled · `),
    el('span', { class: 'muted' }, `${label} `),
    isSole ? measureText(goal, objective, { unit: UNITS[timeUnit] }) : rounded(objective)];
}
