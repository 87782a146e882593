// One run: watch it, stop it, read its plan, download it, and ask what if.
import { address, fetchPlan, follow, get, getCurve, getSource, isOver, post, runPath } from './api.js';
import { compare, comparisonCards } from './comparison.js';
import { ErrorBox } from './errors.js';
import { PlantLink } from './plant-link.js';
import { ProgressCard } from './progress-card.js';
import { questionsCard } from './questions.js';
import { askName, runName, stateBadge } from './runs.js';
import { button, el, fill } from './shared/dom.js';
import { firstPoint, frontCard } from './shared/front.js';
import { PlanPanel } from './shared/plan-panel.js';
import { counted, number } from './shared/words.js';
import { recall, remember } from './tab-memory.js';
import { WhatIf } from './what-if.js';

const FORMATS = { xlsx: 'Excel', csv: 'CSV', html: 'Report', svg: 'Chart', json: 'JSON' };
const LEAST_PAUSE_MS = 250, RETRY_MS = 3000;

export class RunScreen {
  #run;
  /** The point of a front that the user chose; until then, the plant's, the one that continues the earlier plan, or the knee. */
  #point;
  #shown;
  #earlier;
  #source;
  #plant;
  #whatIf;
  #loading = false;
  #errors = new ErrorBox();
  #panel = new PlanPanel();
  #progress = new ProgressCard();
  #title = el('div', { class: 'chips' });
  #tools = el('div', { class: 'tools' });
  #notices = el('div', { class: 'stack' });
  #top = el('div', { class: 'stack' });
  #front = el('div', { class: 'stack' });
  #aboveChart = el('div', { class: 'stack' });
  #stop = button('Stop and keep this plan', () => this.#errors.attempt(() => post(runPath(this.id, 'stop')), this.#stop));

  constructor(id, signal) {
    Object.assign(this, { id, signal });
    this.#point = recall(`point ${id}`);
    this.#panel.chart.before(this.#aboveChart);
    this.#panel.element.hidden = true;
    this.element = el('div', { class: 'stack' }, el('div', { class: 'run-head' }, this.#title, this.#tools),
      this.#errors.element, this.#notices, this.#top, this.#front, this.#panel.element);
    this.#open();
  }

  #open() {
    if (this.signal.aborted) return;
    this.#errors.attempt(async () => {
      const run = await get(runPath(this.id), { schedule: false });
      if (this.signal.aborted) return;
      this.#update(run);
      if (isOver(run)) return;
      follow(this.id, {
        onChange: changed => this.#update(changed),
        onLost: () => this.#errors.list([{ message: 'The connection to Kiln is lost. The run is safe, and this page keeps trying.' }]),
        onRefused: () => setTimeout(() => this.#open(), RETRY_MS),
      }, this.signal);
    });
  }

  #update(run) {
    const before = this.#run;
    this.#run = run;
    this.#errors.clear();
    if (run.error) this.#errors.list([{ message: run.error }], 'The run failed');
    document.title = `${runName(run)} · Kiln`;
    this.#plant ??= new PlantLink(run, this.#errors);
    if (run.state !== before?.state || run.name !== before.name) this.#showTitle(run);
    if (run.state !== before?.state) fill(this.#tools, !isOver(run) && this.#stop);
    if (this.#whatIf) this.#whatIf.run = run;
    const waiting = run.state === 'queued' ? 'Waiting for a free core.'
      : isOver(run) ? 'The run ended before it had a plan.' : 'Looking for a first plan…';
    // A doubt's options are for the start screen, so only what was assumed is repeated here.
    const assumed = warning => run.doubts.reduce((text, { message, cause }) => text.replace(message, () => cause), warning);
    fill(this.#notices,
      run.warnings.length > 0 && el('ul', { class: 'notice' }, run.warnings.map(warning => el('li', {}, assumed(warning)))),
      !hasPlan(run) && !run.error && el('p', { class: 'card muted' }, waiting));
    if (!isOver(run) || this.#progress.points > 0) this.#progress.add(run);
    if (!isOver(run) && this.#progress.points > 0 && !this.#top.firstChild) fill(this.#top, this.#progress.element);
    this.#catchUp();
  }

  #showTitle(run) {
    const rename = () => askName(this.#run, this.#errors, renamed => this.#update(renamed));
    const facts = [counted(run.jobs, 'job'), counted(run.machines, 'machine'), isOver(run) && `${number(run.seconds, 1)} s`];
    fill(this.#title, el('h1', {}, runName(run)), button('Rename', rename, { class: 'link planning' }),
      el('span', { role: 'status' }, stateBadge(run)), el('span', { class: 'muted' }, facts.filter(Boolean).join(' · ')),
      this.#plant.element);
  }

  /** Fetches one view at a time, and rests as long as the last took, so a large plan never floods the service. */
  async #catchUp() {
    if (this.#loading) return;
    this.#loading = true;
    await this.#errors.attempt(async () => {
      const wanted = () => `${this.#run.revision} ${isOver(this.#run)} ${this.#point} ${this.#run.name}`;
      while (hasPlan(this.#run) && this.#shown !== wanted() && !this.signal.aborted) {
        const [key, began] = [wanted(), performance.now()];
        await this.#show(this.#run);
        this.#shown = key;
        if (!isOver(this.#run)) await new Promise(resume => setTimeout(resume, Math.max(LEAST_PAUSE_MS, performance.now() - began)));
      }
    });
    this.#loading = false;
  }

  async #show(run) {
    const over = isOver(run);
    const front = run.kind === 'front' ? await getCurve(this.id) : null;
    const adopted = over ? await this.#plant.load() : undefined;
    const point = front && Math.min(this.#point ?? adopted ?? firstPoint(front), front.points.length - 1);
    const plan = await fetchPlan(this.id, point).catch(error => {
      // A front that is still improving may have lost that point meanwhile; its next revision follows.
      if (over || error.status !== 400) throw error;
    });
    if (!plan) return;
    const earlier = await (this.#earlier ??= this.#fetchEarlier(run));
    if (over) this.#source ??= await getSource(this.id);
    const comparison = earlier && compare(plan, earlier);
    if (front && this.#front.dataset.revision !== `${run.revision} ${over}`) {
      this.#front.dataset.revision = `${run.revision} ${over}`;
      fill(this.#front, frontCard({ ...front, clock: plan.problem.clock, chosen: point, onChoose: index => this.#choose(index) }));
    }
    this.#panel.element.hidden = false;
    this.#panel.show(plan, { objectives: front?.objectives, horizon: front?.horizon, improving: !over });
    if (over) this.#showFinished({ run, plan, front, point, comparison });
  }

  #showFinished({ run, plan, front, point, comparison }) {
    const whatIf = this.#whatIf ??= new WhatIf(this.#panel, run, this.#source, front?.objectives);
    whatIf.show(point);
    this.#plant.show(point, front && firstPoint(front));
    const { summary, moves } = comparison ? comparisonCards(comparison, run, this.#panel.locate, front?.objectives) : {};
    fill(this.#top);
    fill(this.#aboveChart, summary, whatIf.element);
    const questions = questionsCard({ run, point, clock: plan.problem.clock, panel: this.#panel, whatIf }, this.signal);
    fill(this.#panel.belowChart, questions, moves, this.#progress.points > 1 && this.#progress.element);
    const links = (formats, query) => el('div', { class: 'joined' }, formats.map(format =>
      el('a', { class: 'button', href: address(runPath(this.id, `download/${format}`), query), download: true }, FORMATS[format])));
    fill(this.#tools, el('span', { class: 'muted' }, front ? `Download plan ${point + 1}` : 'Download'),
      links(Object.keys(FORMATS), { point }),
      front && [el('span', { class: 'muted' }, 'All plans'), links(['xlsx', 'csv', 'html', 'json'])],
      el('a', { class: 'button', href: address(runPath(this.id, 'problem')), download: 'problem.json' }, 'Problem'));
  }

  #choose(point) {
    this.#point = point;
    remember(`point ${this.id}`, point);
    this.#catchUp();
  }

  /** The plan that this run started from, unless it was deleted, or is an unknown point of a front. */
  async #fetchEarlier({ previous, previousPoint }) {
    if (!previous) return null;
    try {
      const run = await get(runPath(previous), { schedule: false });
      return run.kind === 'front' && previousPoint === null ? null : await fetchPlan(previous, previousPoint);
    } catch (error) {
      if (error.status === 404) return null;
      this.#earlier = undefined;
      throw error;
    }
  }
}

function hasPlan(run) {
  return run.kind === 'front' ? run.points > 0 : run.objective !== null;
}
