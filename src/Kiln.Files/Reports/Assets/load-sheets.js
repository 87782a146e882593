// A sheet for each machine's operator: what to load, and when.
import { button, card, choice, el, fill } from './dom.js';
import { fullnessText } from './items.js';
import { jobColumns, present, stepColumns } from './job-tables.js';
import { PAPER_WIDTH, planName, setFooter, WIDE_PAPER_WIDTH } from './print.js';
import { PeriodPicker } from './sheet-period.js';
import { counted, number } from './words.js';

// A sheet on the screen is a preview. A browser takes minutes to lay out far more printed jobs than this.
const PREVIEWED_JOBS = 60, PRINTED_JOBS = 10_000;
const NOTE_COLUMNS = 2;

// A sheet that would have to shrink further than this is printed on its side.
const LEAST_UPRIGHT_ZOOM = 0.9;

export function loadSheetsCard(plan) {
  const used = plan.problem.machines.filter(machine => plan.rows[machine.index].length);
  if (!used.length) return null;
  const job = jobColumns(plan.problem, item => item.job), items = plan.itemsOf.flat();
  const columns = present(job.id, stepColumns(items), job.due, sheetNotes(job.notes));
  const preview = el('div', { class: 'scroll-x sheet-preview', tabindex: 0 }), paper = el('div', { class: 'paper' });
  const picker = choice(used.map((machine, i) => [i, machine.id]), 0, { 'aria-label': 'Machine', onchange: showPreview });
  const periods = new PeriodPicker(plan.problem, plan.batches, showPreview);
  const fitsPaper = items.length <= PRINTED_JOBS;
  let asked = null;
  const print = machines => {
    asked = machines;
    window.print();
  };
  const element = card('load-sheets', 'Load sheets', [
    picker, periods.controls,
    button('Print this sheet', () => print([used[picker.value]])),
    used.length > 1 && button(`Print all ${number(used.length)}`, () => print(used)),
  ], preview, paper);
  element.addEventListener('printing', ({ detail: begins }) => {
    if (!begins) asked = null;
    document.body.classList.toggle('sheets-only', asked !== null);
    fill(paper, begins && (asked ?? (fitsPaper ? used : [])).map(machine => loadSheet(plan, machine, columns, periods.period, Infinity)));
    fitToPaper(paper);
  });
  setFooter(planName(plan));
  showPreview();
  return element;

  function showPreview() {
    fill(preview, loadSheet(plan, used[picker.value], columns, periods.period, PREVIEWED_JOBS));
  }
}

/** Ids never break, so a sheet with long ones is turned on its side, and then shrunk. */
function fitToPaper(paper) {
  paper.classList.add('measured');
  const sheets = [...paper.children].map(sheet => ({ sheet, width: sheet.firstChild.offsetWidth }));
  paper.classList.remove('measured');
  for (const { sheet, width } of sheets) {
    const isWide = width * LEAST_UPRIGHT_ZOOM > PAPER_WIDTH;
    sheet.classList.toggle('wide', isWide);
    sheet.style.zoom = Math.min(1, (isWide ? WIDE_PAPER_WIDTH : PAPER_WIDTH) / width);
  }
}

/** Paper has room for few columns, so many notes share one. */
function sheetNotes(columns) {
  const joined = job => columns.filter(({ value }) => value(job)).map(({ title, value }) => `${title}: ${value(job)}`).join('; ');
  return columns.length <= NOTE_COLUMNS ? columns : { title: 'Notes', kind: 'prose', value: joined };
}

/** The machine's batches and stops that touch the period, by start. A batch that ends as the period begins is still to unload. */
function sheetEntries(plan, machine, period) {
  const { from, to } = period ?? { from: 0, to: plan.horizon };
  const stops = (label, list) => list.filter(([start, end]) => start < to && end > from).map(([start, end]) => ({ label, start, end }));
  const batches = plan.rows[machine.index].filter(batch => !period || (batch.start - batch.setup < to && batch.completion >= from));
  return [...batches, ...stops('Down', machine.down), ...stops('Holiday', machine.holidays)].sort((a, b) => a.start - b.start);
}

function loadSheet(plan, machine, columns, period, mostJobs) {
  const { clock, families } = plan.problem, entries = sheetEntries(plan, machine, period);
  const headings = present('No.', 'Start', 'End', families.length > 0 && 'Family', 'Load');
  const width = headings.length + columns.length + 1, countBatches = list => list.filter(entry => entry.jobs).length;
  const line = (kind, ...text) => el('tbody', { class: kind }, el('tr', {}, el('td', { colspan: width }, text)));
  const bodies = [];
  for (let jobs = 0; bodies.length < entries.length && jobs < mostJobs;) {
    const entry = entries[bodies.length];
    jobs += entry.jobs?.length ?? 1;
    bodies.push(entry.jobs ? batchRows(plan, entry, columns, period)
      : line('stop', el('b', {}, entry.label), ` ${clock.range(entry.start, entry.end)}`));
  }
  const facts = present(planName(plan), counted(countBatches(entries), 'batch', 'batches'),
    machine.capacity && `capacity ${number(machine.capacity)}`, clock.describe());

  // A table's head is repeated on each of its pages.
  return el('article', { class: 'sheet' },
    el('table', {}, el('thead', {},
      el('tr', {}, el('th', { class: 'sheet-head', colspan: width }, el('div', {},
        el('h3', {}, machine.id), period && el('b', { class: 'sheet-period' }, period.text),
        el('p', { class: 'muted' }, facts.join(' · '))))),
      el('tr', {},
        headings.map(title => el('th', { scope: 'col' }, title)),
        columns.map(column => el('th', { scope: 'col', class: column.kind }, column.title)),
        el('th', { scope: 'col', class: 'number' }, 'Loaded'))),
    bodies, !countBatches(entries) && line('muted', 'Nothing is loaded or unloaded in this time.')),
    bodies.length < entries.length && el('p', { class: 'muted' },
      `The printed sheet goes on with ${counted(countBatches(entries.slice(bodies.length)), 'batch', 'batches')}.`));
}

function batchRows(plan, batch, columns, period) {
  const { clock, families } = plan.problem;
  const elsewhen = period && (batch.start < period.from ? 'earlier' : batch.start >= period.to && 'later');
  const cells = present(
    number(batch.position + 1),
    el('div', {}, el('b', {}, clock.at(batch.start)),
      batch.started && el('div', { class: 'muted' }, 'started'),
      batch.setup > 0 && el('div', { class: 'muted' }, `set up from\n${clock.at(batch.start - batch.setup)}`)),
    el('div', {}, clock.at(batch.end),
      batch.unloaded && el('div', { class: 'muted' }, `unload at\n${clock.at(batch.unloaded)}`)),
    families.length > 0 && (batch.family ?? '–'), fullnessText(batch).replace(/^load /, '').replaceAll(', ', ',\n') || '–');
  const lead = cells.map(cell => el('td', { rowspan: Math.max(1, batch.items.length), class: 'id' }, cell));
  if (!batch.items.length) return el('tbody', {}, el('tr', {}, lead, el('td', { colspan: columns.length + 1 }, batch.gone.join(', '))));
  return el('tbody', {}, batch.items.map((item, k) => el('tr', {}, k === 0 && lead,
    columns.map(column => el('td', { class: column.kind }, (column.cell ?? column.value)(item))),
    el('td', { class: 'number' }, plan.delayOf[item.job.index] && el('b', { class: 'bad' }, 'late '),
      elsewhen ? el('span', { class: 'muted' }, elsewhen) : el('i', { class: 'tick' })))));
}
