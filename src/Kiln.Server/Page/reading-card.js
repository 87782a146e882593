// How the files were understood, and the controls that correct it.
import { MACHINE_TABLE } from './draft.js';
import { ErrorBox } from './errors.js';
import { lacksMachines } from './machines-card.js';
import { OptionFields } from './option-fields.js';
import { Remedies } from './remedies.js';
import { button, card, choice, el, fill } from './shared/dom.js';
import { counted, fieldText } from './shared/words.js';

const TABLES = ('jobs machines families durations setups shifts holidays availability downtime prices routes steps '
  + 'sharedResources needs pins started settings').split(' ');

export class ReadingCard {
  /** The field for the present, which the start screen keeps in view. */
  present = el('div', { class: 'contents', onchange: event => this.#change(event) },
    button('Now', () => this.#choose('now', 'now')));
  #saved = null;
  #zone;
  #fields = new OptionFields('reading', { now: this.present, finishBy: null });
  #remedies = new Remedies(this.#fields, (option, value) => this.#choose(option, value));
  #errors = new ErrorBox();
  #summary = el('span', { class: 'muted' });
  #warnings = el('div', { class: 'stack' });
  #tables = el('div', { class: 'stack' });
  #columns = el('details', {}, el('summary', {}, 'Sheets and columns'), this.#tables);
  #shown;

  // A correction can outlive its column, which leaves no list to take it back in.
  #undo = button('Undo corrections', () => this.#setChoices([]));

  #save = button('Save this reading', () => {
    const href = URL.createObjectURL(new Blob([JSON.stringify(this.#saved, null, 2)], { type: 'application/json' }));
    el('a', { href, download: 'reading.json' }).click();
    URL.revokeObjectURL(href);
  }, { title: 'Keeps these choices in a file, for the next export' });

  /** `draft` gives the object that holds the options and corrections. */
  constructor(draft, { onChange, onFile, onMachines }) {
    Object.assign(this, { draft, onChange, onFile, onMachines });
    this.options = el('form', { class: 'fields', onchange: event => this.#change(event), onsubmit: event => event.preventDefault() },
      this.#fields.element);
    this.more = el('details', {}, el('summary', {}, 'Machines, dates and electricity prices'), this.options);
    this.element = card('reading', 'How it was read', [this.#summary, this.#undo, this.#save],
      el('div', { class: 'stack' }, this.#errors.element, this.#warnings, this.#columns, this.more));
    this.element.hidden = true;
  }

  load() {
    return this.#fields.load();
  }

  /** Forgets what was said of a price file that has gone. */
  forgetPrices() {
    const draft = this.draft();
    draft.fields = Object.fromEntries(Object.entries(draft.fields).filter(([name]) => !name.startsWith('price')));
    draft.choices = draft.choices.filter(([option, value]) => option !== 'column' || !/^prices?[.=]/.test(value));
  }

  show(reading) {
    this.element.hidden = !reading;
    if (!reading) return;
    const { problem, errors, notices, doubts } = reading, draft = this.draft();
    const tables = reading.tables.filter(({ file }) => file !== MACHINE_TABLE);
    const focused = this.#tables.contains(document.activeElement) && document.activeElement.ariaLabel;
    const zones = draft.sources.find(({ part }) => part === 'prices')?.zones ?? [], { priceZone } = draft.fields;
    this.#fields.offer('priceZone', zones.length > 0 && priceZone && !zones.includes(priceZone) ? [...zones, priceZone] : zones);
    this.#fields.fill(draft.fields);
    this.#zone = problem?.timeZone;
    fill(this.#summary, problem && [counted(problem.jobs.length, 'job'), counted(problem.machines.length, 'machine'),
      problem.families && counted(problem.families.length, 'family', 'families'), problem.tariff && 'electricity prices',
    ].filter(Boolean).join(' · '));
    this.#undo.hidden = draft.choices.length === 0;
    this.#saved = reading.reading;
    this.#save.hidden = !this.#saved || tables.length === 0;
    this.#errors.list(errors.map(error => this.#word(error)), `${counted(errors.length, 'thing')} to mend`);
    const open = doubts.filter(doubt => !errors.some(error => error.place === doubt.place && error.cause === doubt.cause));
    fill(this.#warnings, this.#messages('doubts', open, `${counted(open.length, 'doubt')} that could change the plan`),
      this.#messages('notes', notices));
    fill(this.#tables, tables.map(table => this.#table(table, errors)));

    // A known plant's columns need no second look, unless something is wrong with them.
    if (draft !== this.#shown) {
      this.#shown = draft;
      this.#columns.open = draft.plantId === null;
      this.more.open = false;
    }
    this.#columns.open ||= errors.length > 0;
    this.#columns.hidden = tables.length === 0;
    this.more.open ||= errors.filter(error => !lacksMachines(error))
      .map(({ option, remedies = [] }) => [option, ...remedies.map(remedy => remedy.option)])
      .some(names => !names.includes('now') && names.some(name => this.#fields.control(name)));
    [...this.#tables.querySelectorAll('select')].find(select => select.ariaLabel === focused)?.focus();
  }

  /** Adds the remedies that only the page has. */
  #word(error) {
    const { place, message } = this.#remedies.word(error), { choices } = this.draft();

    // The message names the choice that no longer fits, and may then suggest another.
    const stale = [...error.cause?.matchAll(/"([^"]*)"/g) ?? []]
      .map(([, name]) => choices.find(([option, value]) => option === error.option && nameIn(value) === name)).find(Boolean);
    return {
      place,
      message: [message[0],
        lacksMachines(error) && el('div', { class: 'remedies' }, button('Enter them in a form', this.onMachines)),
        stale && el('div', { class: 'remedies' },
          button(`Do without “${nameIn(stale[1])}”`, () => this.#setChoices(choices.filter(other => other !== stale)))),
        message[1]],
    };
  }

  #choose(option, value) {
    const zone = this.#zone ?? this.draft().fields.timeZone;
    if (this.#fields.set(option, value, zone)) this.#change({ target: this.#fields.control(option) });
    else this.#setChoices([...this.draft().choices, [option, value]]);
    this.more.open ||= this.options.contains(this.#fields.control(option) ?? null);
  }

  #setChoices(choices) {
    this.draft().choices = choices;
    this.onChange();
  }

  #messages(name, messages, heading) {
    return messages.length > 0 && el('div', { class: `notice ${name}` }, heading && el('h3', {}, heading),
      el('ul', {}, messages.map(message => this.#remedies.word(message))
        .map(({ place, message }) => el('li', {}, place && el('b', {}, `${place}: `), message))));
  }

  #table({ name, sheet, file, role, rows, fields, columns }, errors) {
    const faulty = errors.filter(error => error.file === file && error.sheet === sheet).map(error => error.column);
    const choose = (option, subject, prefix = '') => ({ target }) => {
      // A field has one column, so the latest choice displaces an earlier one.
      const meaning = prefix + target.value;
      const isDisplaced = ([other, value]) => other === option && (value.startsWith(prefix) || !value.split('=')[0].includes('.'))
        && (nameIn(value) === subject || (option === 'column' && target.value !== 'ignore' && value.startsWith(`${meaning}=`)));
      this.#setChoices([...this.draft().choices.filter(earlier => !isDisplaced(earlier)), [option, `${meaning}=${subject}`]]);
    };
    const meanings = (known, none) => [['ignore', none], ...known.map(word => [word, fieldText(word)])];
    return el('div', { class: 'read-table' },
      el('div', { class: 'chips' }, el('h3', {}, name), el('span', { class: 'muted' }, `${counted(rows, 'row')} of`),
        choice(meanings([...new Set([...TABLES, role ?? 'jobs'])], 'nothing to plan with'), role ?? 'ignore',
          { 'aria-label': `Content of ${name}`, onchange: choose('table', sheet ?? file) })),
      role && el('div', { class: 'columns' }, columns.filter(({ header }) => header).map(({ column, header, field: meaning, sample }) =>
        el('div', { class: `column ${faulty.includes(column) ? 'faulty' : meaning ? '' : 'unused'}` },
          el('b', { title: header }, header), el('span', { class: 'muted', title: sample }, sample ?? '\u00a0'),
          choice(meanings([...new Set([...fields, ...(meaning ? [meaning] : [])])], 'not used'), meaning ?? 'ignore', {
            'aria-label': `Meaning of ${header} in ${name}`,
            onchange: choose('column', header, `${role}.`),
          })))));
  }

  #change({ target }) {
    const draft = this.draft();
    if (target.type === 'file') {
      const [file] = target.files;

      // Otherwise choosing the same file again, once it is mended, would be no change.
      target.value = '';
      if (file) this.onFile(file, target.name);
      return;
    }
    draft.fields = Object.fromEntries(this.#fields.entries());
    draft.hasOwnNow ||= target.name === 'now';
    this.onChange();
  }
}

/** Of a choice such as due=Ship by, the part after the sign. */
function nameIn(value) {
  return value.slice(value.indexOf('=') + 1);
}
