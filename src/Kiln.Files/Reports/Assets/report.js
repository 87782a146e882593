import { button, el, fill } from './dom.js';
import { frontCard } from './front.js';
import { PlanPanel } from './plan-panel.js';
import { readPlan, readProblem } from './plan.js';
import { PAPER_WIDTH, planName, setFooter } from './print.js';

function showReport({ problem: source, plans, baseline, warnings, chosenFor, ...front }) {
  const problem = readProblem(source), panel = new PlanPanel(), { objectives } = front;

  // All points of a front share one time axis, so that a later plan looks later.
  const horizon = objectives && (plans.reduce((end, plan) => Math.max(end, plan.measures.makespan), 0) || 1);
  const points = objectives && plans.map(plan => objectives.map(name => plan.measures[name] ?? 0));
  const curve = (chosen, width) => frontCard({ ...front, points, chosen, width, clock: problem.clock, onChoose: show });
  const printedCurve = el('div', { class: 'print-only' }), first = front.continuation ?? front.knee ?? 0;
  let shown = first;
  fill(document.getElementById('report'), el('div', { class: 'stack' },
    warnings.map(warning => el('p', { class: 'notice' }, warning)),
    plans.length === 0 ? el('p', { class: 'notice' }, 'No plan was found.') : [
      objectives && [el('div', { class: 'screen-only' }, curve(first)), printedCurve],
      panel.element,
    ]));
  document.querySelector('.masthead').append(el('div', { class: 'tools' },
    problem.made && el('span', { class: 'muted' }, `Made ${problem.made}`), button('Print', () => window.print())));
  if (!plans.length) return;
  show(first);
  window.addEventListener('beforeprint', () => fill(printedCurve, objectives && curve(shown, PAPER_WIDTH)));
  window.addEventListener('afterprint', () => fill(printedCurve));

  function show(index) {
    const plan = readPlan(problem, plans[index], baseline);
    shown = index;
    setFooter(planName(plan));
    panel.show(plan, { objectives: objectives ?? chosenFor, horizon });
  }
}

showReport(JSON.parse(document.getElementById('view').textContent));
