// A sheet for each machine's operator: what to load, and when.
import { button, card, choice, el, fill } from './dom.js';
import { fullnessText } from './items.js';
import { jobColumns, present, stepColumns } from './job-tables.js';
import { counted, number } from './words.js';

// A sheet on the screen is a preview. A browser takes minutes to lay out far more printed jobs than this.
const PREVIEWED_JOBS = 60, PRINTED_JOBS = 10_000;
const NOTE_COLUMNS = 2;

export function loadSheetsCard(plan) {
  const used = plan.problem.machines.filter(machine => plan.rows[machine.index].length);
  if (!used.length) return null;
  const job = jobColumns(plan.problem, item => item.job), items = plan.itemsOf.flat();
  const columns = present(job.id, stepColumns(items), job.due, sheetNotes(job.notes));
  const preview = el('div', { class: 'scroll-x sheet-preview', tabindex: 0 }), paper = el('div', { class: 'paper' });
  const picker = choice(used.map((machine, i) => [i, machine.id]), 0, { 'aria-label': 'Machine', onchange: showPreview });
  const fitsPaper = items.length <= PRINTED_JOBS;
  let asked = null;
  const print = machines => {
    asked = machines;
    window.print();
  };
  const element = card('load-sheets', 'Load sheets', [
    picker,
    button('Print this sheet', () => print([used[picker.value]])),
    used.length > 1 && button(`Print all ${number(used.length)}`, () => print(used)),
  ], preview, paper);
  element.addEventListener('printing', ({ detail: begins }) => {
    if (!begins) asked = null;
    document.body.classList.toggle('sheets-only', asked !== null);
    fill(paper, begins && (asked ?? (fitsPaper ? used : [])).map(machine => loadSheet(plan, machine, columns, Infinity)));
  });
  showPreview();
  return element;

  function showPreview() {
    fill(preview, loadSheet(plan, used[picker.value], columns, PREVIEWED_JOBS));
  }
}

/** Paper has room for few columns, so many notes share one. */
function sheetNotes(columns) {
  const joined = job => columns.filter(({ value }) => value(job)).map(({ title, value }) => `${title}: ${value(job)}`).join('; ');
  return columns.length <= NOTE_COLUMNS ? columns : { title: 'Notes', value: joined };
}

function loadSheet(plan, machine, columns, mostJobs) {
  const { clock, families } = plan.problem, row = plan.rows[machine.index];
  const headings = present('No.', 'Start', 'End', families.length > 0 && 'Family', 'Load');
  const bodies = [];
  for (let i = 0, jobs = 0; i < row.length && jobs < mostJobs; jobs += row[i++].jobs.length) {
    const batch = row[i];
    const cells = present(
      number(i + 1),
      el('div', {}, el('b', {}, clock.at(batch.start)),
        batch.started && el('div', { class: 'muted' }, 'started'),
        batch.setup > 0 && el('div', { class: 'muted' }, `set up from ${clock.at(batch.start - batch.setup)}`)),
      el('div', {}, clock.at(batch.end),
        batch.unloaded && el('div', { class: 'muted' }, `unload at ${clock.at(batch.unloaded)}`)),
      families.length > 0 && (batch.family ?? '–'), fullnessText(batch).replace(/^load /, ''));
    if (!batch.items.length) {
      bodies.push(el('tbody', {}, el('tr', {}, cells.map(cell => el('td', { rowspan: 1, class: 'id' }, cell)),
        el('td', { colspan: columns.length + 1 }, batch.gone.join(', ')))));
      continue;
    }
    bodies.push(el('tbody', {}, batch.items.map((item, k) => el('tr', {},
      k === 0 && cells.map(cell => el('td', { rowspan: batch.jobs.length, class: 'id' }, cell)),
      columns.map(column => el('td', { class: column.kind }, (column.cell ?? column.value)(item))),
      el('td', { class: 'number' }, plan.delayOf[item.job.index] && el('b', { class: 'bad' }, 'late'), el('i', { class: 'tick' }))))));
  }
  return el('article', { class: 'sheet' },
    el('h3', {}, machine.id),
    el('p', { class: 'muted' },
      present(counted(row.length, 'batch', 'batches'), machine.capacity && `capacity ${number(machine.capacity)}`, clock.describe())
        .join(' · ')),
    el('table', {}, el('thead', {}, el('tr', {},
      headings.map(title => el('th', { scope: 'col' }, title)),
      columns.map(column => el('th', { scope: 'col', class: column.kind }, column.title)),
      el('th', { scope: 'col', class: 'number' }, 'Loaded'))), bodies),
    bodies.length < row.length
      && el('p', { class: 'muted' }, `The printed sheet goes on with ${counted(row.length - bodies.length, 'batch', 'batches')}.`));
}
