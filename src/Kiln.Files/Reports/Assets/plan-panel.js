import { batchDetails } from './batch-details.js';
import { card, el, fill } from './dom.js';
import { headline, measuresCard } from './figures.js';
import { Gantt } from './gantt.js';
import { lateCard, plannedCard, unscheduledCard } from './job-tables.js';
import { legendOf } from './legend.js';
import { loadSheetsCard } from './load-sheets.js';
import { printedChart } from './print-chart.js';
import { announcePrinting } from './print.js';
import { savingCard } from './saving.js';

/** Everything that is shown of one plan, in the report and on the planning page alike. */
export class PlanPanel {
  /** The page's own buttons for a chosen batch. */
  actionsFor = () => null;

  constructor() {
    this.gantt = new Gantt({ onSelect: (batch, job) => this.showDetails(batch, job) });
    [this.figures, this.belowChart, this.tables] = [el('div'), el('div', { class: 'stack' }), el('div', { class: 'stack' })];
    this.legend = el('div', { class: 'legend' });
    this.caption = el('span', { class: 'muted caption' });
    this.details = el('div', { class: 'details', role: 'region', 'aria-label': 'Chosen batch', hidden: true });
    this.chart = card('chart', 'Schedule', [this.caption, this.gantt.tools], this.legend, this.gantt.element, this.details);
    const printed = this.chart.appendChild(el('div', { class: 'print-only' }));
    this.chart.addEventListener('printing', ({ detail }) => fill(printed, detail && this.gantt.plan && printedChart(this.gantt)));
    this.element = el('div', { class: 'stack plan' }, this.figures, this.chart, this.belowChart, this.tables);
  }

  /** While a plan is still `improving`, its tables would only flicker, and are left out. */
  show(plan, { objectives, horizon, improving } = {}) {
    this.gantt.show(plan, horizon);
    this.showDetails(null);
    fill(this.caption, plan.problem.clock.describe(this.gantt.start));
    fill(this.figures, headline(plan, objectives));
    this.showLegend();
    fill(this.tables, !improving && [
      savingCard(plan.saving),
      lateCard(plan, this.locate), unscheduledCard(plan), measuresCard(plan), plannedCard(plan, this.locate), loadSheetsCard(plan),
    ]);
  }

  showLegend() {
    fill(this.legend, legendOf(this.gantt));
  }

  locate = (job, batch = this.gantt.plan.batchOf[job.index]) => {
    this.gantt.select(batch, job);
    this.gantt.canvas.focus({ preventScroll: true });
    this.gantt.reveal(batch);
  };

  showDetails(batch, job) {
    this.details.hidden = !batch;
    fill(this.details, batch && batchDetails(this.gantt, batch, job, this.actionsFor(batch)));
  }
}

window.addEventListener('beforeprint', () => announcePrinting(true));
window.addEventListener('afterprint', () => announcePrinting(false));
