// How the files were understood, and the controls that correct it.
import { ErrorBox } from './errors.js';
import { OptionFields } from './option-fields.js';
import { Remedies } from './remedies.js';
import { button, card, choice, el, fill } from './shared/dom.js';
import { counted } from './shared/words.js';

const TABLES = 'jobs machines families durations setups availability downtime prices pins settings'.split(' ');

export class ReadingCard {
  #columns = new Map();
  #sheets = new Map();
  #chosen = [];
  #saved = null;
  #fields = new OptionFields('reading');
  #remedies = new Remedies(this.#fields, (option, value) => {
    if (this.#fields.set(option, value)) this.more.open = true;
    else this.#chosen.push([option, value]);
    this.onChange();
  });
  #errors = new ErrorBox();
  #summary = el('span', { class: 'muted' });
  #warnings = el('div', { class: 'stack' });
  #tables = el('div', { class: 'stack' });

  // A correction can outlive its column, which leaves no list to take it back in.
  #undo = button('Undo corrections', () => {
    this.#columns.clear();
    this.#sheets.clear();
    this.#chosen = [];
    this.onChange();
  });

  #save = button('Save this reading', () => {
    const href = URL.createObjectURL(new Blob([JSON.stringify(this.#saved, null, 2)], { type: 'application/json' }));
    el('a', { href, download: 'reading.json' }).click();
    URL.revokeObjectURL(href);
  }, { title: 'Keeps these choices in a file, for the next export' });

  constructor(onChange) {
    this.onChange = onChange;
    this.options = el('form', { class: 'fields', onchange: event => this.#change(event), onsubmit: event => event.preventDefault() },
      this.#fields.element);
    this.more = el('details', {}, el('summary', {}, 'Machines, dates and electricity prices'), this.options);
    this.element = card('reading', 'How it was read', [this.#summary, this.#undo, this.#save],
      el('div', { class: 'stack' }, this.#errors.element, this.#warnings, this.#tables, this.more));
    this.element.hidden = true;
  }

  load() {
    return this.#fields.load();
  }

  /** Forgets the corrections, which belonged to other files. */
  reset() {
    this.#columns.clear();
    this.#sheets.clear();
    this.#chosen = [];
    this.#fields.forgetFiles();
    this.options.reset();
    this.more.open = false;
  }

  addTo(form) {
    for (const [name, value] of [...this.#fields.entries(), ...this.#chosen]) form.append(name, value);
    for (const value of this.#columns.values()) form.append('column', value);
    for (const value of this.#sheets.values()) form.append('table', value);
  }

  show(reading) {
    this.element.hidden = !reading;
    if (!reading) return;
    const { problem, errors, notices, doubts, tables } = reading;
    const focused = this.#tables.contains(document.activeElement) && document.activeElement.ariaLabel;
    fill(this.#summary, problem && [counted(problem.jobs.length, 'job'), counted(problem.machines.length, 'machine'),
      problem.families && counted(problem.families.length, 'family', 'families'), problem.tariff && 'electricity prices',
    ].filter(Boolean).join(' · '));
    this.#undo.hidden = this.#columns.size + this.#sheets.size + this.#chosen.length === 0;
    this.#saved = reading.reading;
    this.#save.hidden = !this.#saved || tables.length === 0;
    this.#errors.list(errors.map(error => this.#remedies.word(error)), `${counted(errors.length, 'thing')} to mend`);
    const open = doubts.filter(doubt => !errors.some(error => error.place === doubt.place && error.cause === doubt.cause));
    fill(this.#warnings, this.#messages('doubts', open, `${counted(open.length, 'doubt')} that could change the plan`),
      this.#messages('notes', notices));
    fill(this.#tables, tables.map(table => this.#table(table, errors)));
    this.more.open ||= errors.some(({ option, remedies = [] }) =>
      [option, ...remedies.map(remedy => remedy.option)].some(name => this.#fields.control(name)));
    [...this.#tables.querySelectorAll('select')].find(select => select.ariaLabel === focused)?.focus();
  }

  #messages(name, messages, heading) {
    return messages.length > 0 && el('div', { class: `notice ${name}` }, heading && el('h3', {}, heading),
      el('ul', {}, messages.map(message => this.#remedies.word(message))
        .map(({ place, message }) => el('li', {}, place && el('b', {}, `${place}: `), message))));
  }

  #table({ name, sheet, file, role, rows, fields, columns }, errors) {
    const faulty = errors.filter(error => error.file === file && error.sheet === sheet).map(error => error.column);
    const choose = (choices, key, text) => ({ target }) => {
      // A field has one column, so the latest choice displaces an earlier one.
      const meaning = text(target.value).split('=')[0];
      if (choices === this.#columns && target.value !== 'ignore') {
        for (const [other, value] of choices) if (value.startsWith(`${meaning}=`)) choices.delete(other);
      }
      choices.set(key, text(target.value));
      this.onChange();
    };
    const meanings = (known, none) => [['ignore', none], ...known.map(word => [word, word])];
    return el('div', { class: 'read-table' },
      el('div', { class: 'chips' }, el('h3', {}, name), el('span', { class: 'muted' }, `${counted(rows, 'row')} of`),
        choice(meanings([...new Set([...TABLES, role ?? 'jobs'])], 'nothing to plan with'), role ?? 'ignore',
          { 'aria-label': `Content of ${name}`, onchange: choose(this.#sheets, name, value => `${value}=${sheet ?? file}`) })),
      role && el('div', { class: 'columns' }, columns.filter(({ header }) => header).map(({ column, header, field: meaning, sample }) =>
        el('div', { class: `column ${faulty.includes(column) ? 'faulty' : meaning ? '' : 'unused'}` },
          el('b', { title: header }, header), el('span', { class: 'muted', title: sample }, sample ?? '\u00a0'),
          choice(meanings([...new Set([...fields, ...(meaning ? [meaning] : [])])], 'not used'), meaning ?? 'ignore', {
            'aria-label': `Meaning of ${header} in ${name}`,
            onchange: choose(this.#columns, `${role}.${header}`, value => `${role}.${value}=${header}`),
          })))));
  }

  #change({ target }) {
    this.#errors.attempt(async () => {
      if (target.type === 'file') await this.#fields.keepFile(target);
      this.onChange();
    });
  }
}
