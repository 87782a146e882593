// What does the plan save against the way that the shop loads today?
import { address, get, post, runPath } from './api.js';
import { ask } from './dialog.js';
import { keep } from './files.js';
import { ended, formOfRun } from './question-api.js';
import { warningList } from './question-parts.js';
import { choice, el, field } from './shared/dom.js';
import { savingTable, SHOP_RULES } from './shared/saving.js';

const LOG = 'log';

/** @type {import('./questions.js').Question} */
export function askSaving(context, show) {
  const { whatIf, clock, run, point } = context;
  const against = choice([...Object.entries(SHOP_RULES), [LOG, 'The plant’s own log']], undefined);
  const file = el('input', { type: 'file', accept: '.csv,.tsv,.txt,.xlsx,.xls,.json' });
  const logFields = el('div', { class: 'stack', hidden: true }, field('Log', file),
    el('p', { class: 'muted' }, 'A table with a row for each job or load: its job, machine, start and end.'));
  against.addEventListener('change', () => {
    file.required = against.value === LOG;
    logFields.hidden = !file.required;
  });
  ask('What does this plan save?', [field('Compare with', against), logFields], 'Compare', () => show(async signal => {
    const form = formOfRun(context), isLog = against.value === LOG, { now } = whatIf.source;
    if (isLog) form.append('baselineLog', (await keep([...file.files]))[0]);

    // It is a run of its own, with the same plan, so that its report and its workbook have the saving.
    const { id } = await post('runs', form, {
      asItIs: true, previous: run.id, point, now: now === null ? null : clock.toJson(now), baseline: isLog ? null : against.value,
      name: `${run.name ?? 'Plan'}: saving`.slice(-200), time: run.time,
    });
    const { warnings } = await ended(id, signal), { baseline } = await get(runPath(id, 'view'));
    const link = (/** @type {string} */ format, /** @type {string} */ label) =>
      el('a', { class: 'button', href: address(runPath(id, `download/${format}`)), download: true }, label);
    return [
      el('h3', {}, 'What this plan saves'), warningList(warnings), el('div', {}, savingTable(baseline.saving)),
      el('div', { class: 'chips' }, link('html', 'Report with this saving'), link('xlsx', 'Workbook with this saving')),
    ];
  }));
}
