// From files to a run: choose them, see how they were read, choose a goal, solve.
import { get, post, postPage, ServiceError } from './api.js';
import { CarryOver, fetchLastPlan, moveOn, takeOver } from './carry-over.js';
import { ask } from './dialog.js';
import { draftOf, emptyDraft, formOf, storePlant } from './draft.js';
import { ErrorBox } from './errors.js';
import {
  displaced, faultOf, follows, hasNamesake, plantsOf, replaceSources, rivalsForJobs, stemOf, survey,
} from './file-matching.js';
import { droppedFiles, jsonFile, keep } from './files.js';
import { GoalForm } from './goal-form.js';
import { lastPlanCard } from './last-plan.js';
import { editedMachines } from './machine-form.js';
import { MachinesCard } from './machines-card.js';
import { askPlant, plantsCard } from './plant-list.js';
import { ReadingCard } from './reading-card.js';
import { runsCard } from './runs.js';
import { button, card, el, field, fill } from './shared/dom.js';
import { counted } from './shared/words.js';
import { recallDraft, rememberDraft } from './tab-memory.js';

const PART_LABELS = { prices: 'Prices: ', reading: 'Saved reading: ' };

export class StartScreen {
  #draft = emptyDraft();
  #plants = [];
  #last = null;
  /** How the draft was last read. */
  #result = null;
  /** One thing at a time, so that Solve never overtakes the reading of a file. */
  #queue = this.#restore();
  #errors = new ErrorBox();
  #reading = new ReadingCard(() => this.#draft, {
    onChange: () => this.#do(() => this.#read()),
    onFile: (file, part) => this.#do(() => this.#add([file], part)),
    onMachines: () => this.#machines.ask(),
  });
  #machines = new MachinesCard(() => this.#draft, () => this.#do(() => this.#read()));
  #lastPlan = el('div', { class: 'contents' });
  #goal = new GoalForm(() => this.#draft.goal, {
    onChange: () => rememberDraft(this.#draft),
    onSolve: options => this.#inTurn(() => this.#solve(options)),
    onMachines: () => this.#machines.ask(),
    fitting: options => this.#inTurn(() => this.#result?.problem ? postPage('methods', this.#form(), this.#query(options)) : []),
  });
  #chosen = el('div', { class: 'chips' });
  #news = el('p', { class: 'news', role: 'status' });
  #examples = el('div', { class: 'chips examples' });
  #plantList = el('div', { class: 'contents' });
  #status = el('span', { class: 'muted', role: 'status' });
  #clear = button('Start over', () => this.#do(() => this.#begin(emptyDraft())), { hidden: true });
  #plantName = el('input', {
    maxlength: 200, placeholder: 'none: remember nothing',
    title: 'Under this name Kiln keeps the columns, machines, prices, goal and plan for the next export',
    oninput: () => {
      this.#draft.plantName = this.#plantName.value;
      rememberDraft(this.#draft);
    },
  });
  #when = el('div', { class: 'fields when', hidden: true }, field('Remember as plant', this.#plantName), this.#reading.present);
  #picker = el('input', {
    type: 'file', multiple: true, class: 'unseen', id: 'files',
    onchange: () => {
      const files = [...this.#picker.files];
      this.#picker.value = '';
      if (files.length > 0) this.#do(() => this.#add(files));
    },
  });
  #source = card('source planning', 'Your data', [this.#status, this.#clear],
    el('div', { class: 'drop' }, this.#picker, el('label', { class: 'button', for: 'files' }, 'Choose files'),
      el('span', { class: 'muted' }, 'or drop a workbook, CSV files, prices or a JSON problem here')),
    this.#chosen, this.#news, this.#when, this.#examples);

  open(signal) {
    fill(this.#news);
    this.#do(async () => {
      await Promise.all([this.#listExamples(), this.#follow(), this.#reading.load(), this.#goal.load()]);
      await this.#read();
    });
    return el('div', { class: 'stack narrow' }, el('h1', {}, 'New plan'), this.#source, this.#errors.element,
      this.#reading.element, this.#machines.element, this.#lastPlan, this.#goal.element, this.#plantList,
      runsCard('Earlier runs', 5, signal));
  }

  drop(transfer) {
    const files = droppedFiles(transfer);
    this.#do(async () => this.#add(await files));
  }

  async #restore() {
    const draft = await recallDraft();
    if (draft) this.#draft = draft;
  }

  #inTurn(work) {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => {});
    return done;
  }

  #do(work) {
    this.#errors.attempt(() => this.#inTurn(() => {
      this.#errors.clear();
      return work();
    }));
  }

  async #listExamples() {
    if (this.#examples.childElementCount) return;
    const examples = await get('examples');
    fill(this.#examples, examples.length > 0 && el('span', { class: 'muted' }, 'Or try an example:'),
      examples.map(({ name, jobs, machines }) => button(name, () => this.#do(async () => {
        const problem = await get(`examples/${encodeURIComponent(name)}`);
        await this.#begin({ ...emptyDraft(), sources: await survey([jsonFile(name, problem)]), isExample: true });
      }), { title: `${counted(jobs, 'job')}, ${counted(machines, 'machine')}` })));
  }

  async #begin(draft) {
    this.#draft = draft;
    fill(this.#news);
    await this.#follow(true);
    await this.#read();
  }

  async #listPlants() {
    this.#plants = await get('plants');
    fill(this.#plantList, plantsCard(this.#plants, plant => this.#do(async () => {
      await this.#begin({ ...await draftOf(plant), isOpened: true });
      fill(this.#news, `These are the last files of ${plant.name}. Drop the new export to replace its jobs.`);
      window.scrollTo(0, 0);
    }), work => this.#do(async () => {
      await work();
      await this.#follow();
      await this.#read();
    })));
  }

  /** Catches up with the plant's plan, which a replan or a colleague may have changed. `isNewDay` moves the present on. */
  async #follow(isNewDay) {
    await this.#listPlants();
    const draft = this.#draft, plant = this.#plants.find(({ id }) => id === draft.plantId);
    if (draft.plantId && !plant) Object.assign(draft, { plantId: null, plantName: '' });
    this.#last = plant ? await fetchLastPlan(plant) : null;
    if (this.#last) takeOver(draft, plant, this.#last);
    if (this.#last && isNewDay) moveOn(draft, this.#last);
  }

  /** A file replaces the one that it follows. Files that follow none may be another plant's, or a new problem. */
  async #add(files, part) {
    const added = (await survey(await keep(files))).map(source => ({ ...source, part: part ?? source.part }));
    if (this.#draft.sources.length > 0 && faultOf(added)) throw new ServiceError(`${faultOf(added)} Nothing was changed.`, 400);
    const tables = added.filter(source => source.part === 'file');
    const plant = tables.length > 0 && !this.#draft.isOpened && await this.#choosePlant(tables);
    const draft = this.#draft, replaced = displaced(draft.sources, added);
    const startAnew = () => this.#begin({ ...emptyDraft(), sources: added });
    replaceSources(draft, added, replaced);
    draft.isExample = false;
    fill(this.#news, plant ? [`Recognised as the plant “${plant.name}”, with its columns, machines and goal. `,
      button('This is another plant', () => this.#do(startAnew), { class: 'link' })]
      : replaced.length > 0 && `${namesOf(added)} took the place of ${namesOf(replaced)}.`);
    await this.#follow(tables.length > 0);
    await this.#read();

    // Two lines that are exported from one system have the same headers.
    if (plant && !hasNamesake(plant, tables) && this.#result?.problem && this.#carryOver().isUnrelated()) {
      const reason = `These files have the columns of ${plant.name}, but another name, and none of its jobs.`;
      if (!await askPlant([plant], reason)) return startAnew();
    }
    await this.#settleRivals(added);
  }

  /** Turns to the plant whose headers these tables have, or to an empty draft where they leave nothing of this one. */
  async #choosePlant(tables) {
    const { sources, plantId } = this.#draft, own = sources.filter(source => source.part === 'file');
    const isSequel = tables.some(source => own.some(old => follows(source, old)));
    if (isSequel && !plantId) return undefined;
    await this.#listPlants();
    const known = plantsOf(this.#plants, tables);
    const plant = known.length > 1 ? await askPlant(known, 'Several plants have these columns.') : known[0];
    const leavesNothing = !isSequel && own.length > 0 && displaced(own, tables).length === own.length;
    if (plant && plant.id !== plantId) this.#draft = await draftOf(plant);
    else if (!plant && (known.length > 1 || leavesNothing)) this.#draft = emptyDraft();
    return plant;
  }

  async #settleRivals(added) {
    const draft = this.#draft, { fresh, old } = (this.#result && rivalsForJobs(this.#result, draft.sources, added)) ?? {};
    if (!fresh) return;
    const reason = `${fresh.file.name} also looks like a list of jobs, and only one is planned.`;
    if (!await ask(`Replace ${old.file.name}?`, el('p', {}, reason), 'Replace')) return;
    draft.sources = draft.sources.filter(source => source !== fresh);
    replaceSources(draft, [fresh], [old]);
    await this.#read();
  }

  async #read() {
    const draft = this.#draft, hasFiles = draft.sources.some(({ part }) => part === 'file');
    await rememberDraft(draft);
    fill(this.#chosen, draft.sources.map(source => el('span', { class: 'tag' }, PART_LABELS[source.part], source.file.name,
      button('×', () => this.#do(() => this.#remove(source)), { 'aria-label': `Remove ${source.file.name}` }))));
    fill(this.#status, hasFiles && 'Reading…');
    this.#clear.hidden = draft.sources.length === 0;

    // An example takes the place of everything, so a slip of the mouse must not reach one.
    this.#examples.hidden = draft.sources.length > 0 && !draft.isExample;
    let reading = null;
    try {
      await Promise.all([this.#reading.load(), this.#goal.load()]);
      if (hasFiles) reading = await post('read', formOf(draft));
    } catch (error) {
      // The options that were refused must stay in view, to be mended.
      if (error.status !== 400) throw error;
      reading = { problem: null, tables: [], notices: [], doubts: [], errors: error.errors.length ? error.errors : [error] };
    } finally {
      this.#result = reading;
      fill(this.#status);
      this.#show(reading);
    }
  }

  #show(reading) {
    const draft = this.#draft, problem = reading?.problem;
    this.#when.hidden = !reading;
    this.#plantName.value = draft.plantName ?? this.#suggestedName();
    this.#reading.show(reading);
    this.#machines.show(reading);
    fill(this.#lastPlan, problem && this.#last && lastPlanCard(draft, this.#last, problem, () => rememberDraft(draft)));
    this.#goal.show(problem && { ...problem, machines: editedMachines(problem.machines, draft.edits) });
  }

  /** Only tables come again as an export. A problem in another format is remembered if it is given a name. */
  #suggestedName() {
    const jobs = this.#result?.tables.find(table => table.role === 'jobs');
    if (!jobs) return '';
    const stem = stemOf(jobs.file), isTaken = name => this.#plants.some(plant => plant.name === name);
    let name = stem;
    for (let serial = 2; isTaken(name); serial++) name = `${stem} ${serial}`;
    return name;
  }

  #remove(source) {
    const draft = this.#draft;
    replaceSources(draft, [], [source]);
    if (source.part === 'prices') this.#reading.forgetPrices();
    fill(this.#news);
    this.#picker.focus();
    return this.#read();
  }

  #carryOver() {
    return new CarryOver(this.#draft, this.#last, this.#result.problem);
  }

  #form() {
    const form = formOf(this.#draft);
    form.append('edits', jsonFile('edits', this.#carryOver().edits()));
    return form;
  }

  #query(options) {
    return { ...options, ...this.#carryOver().options() };
  }

  async #solve(options) {
    const draft = this.#draft, name = this.#plantName.value.trim();
    if (!this.#result?.problem) return;
    if (name) Object.assign(draft, { plantId: (await storePlant(draft, name, this.#result)).id, plantName: name });
    rememberDraft(draft);
    const query = { ...this.#query(options), name: options.name || name, plant: name && draft.plantId };
    const { id } = await post('runs', this.#form(), query);
    Object.assign(draft, { hasOwnNow: false, isOpened: false });
    draft.goal.name = '';
    rememberDraft(draft);
    location.hash = `#/runs/${id}`;
  }
}

function namesOf(sources) {
  return sources.map(({ file }) => file.name).join(', ');
}
