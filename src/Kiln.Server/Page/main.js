// Chooses the screen from the address, so that Back, reloading and links to a run all work.
import { get } from './api.js';
import { RunScreen } from './run-screen.js';
import { runsCard } from './runs.js';
import { button, el, fill } from './shared/dom.js';
import { StartScreen } from './start-screen.js';
import { forgetAll } from './tab-memory.js';

const main = document.getElementById('screen');

// It outlives a visit to a run, so that the same files can be solved again in another way.
const start = new StartScreen();
let leaving = new AbortController();

function navigate() {
  leaving.abort();
  leaving = new AbortController();
  const [path] = location.hash.slice(1).split('?');
  const [, section, id] = path.split('/');
  const place = section !== 'runs' ? '#/' : id ? null : '#/runs';
  for (const link of document.querySelectorAll('nav a')) link.ariaCurrent = link.getAttribute('href') === place ? 'page' : null;
  document.title = 'Kiln';
  if (place === '#/') fill(main, start.open(leaving.signal));
  else if (place === null) fill(main, new RunScreen(id, leaving.signal).element);
  else fill(main, el('div', { class: 'stack narrow' }, el('h1', {}, 'Runs'), runsCard('All runs', 25, leaving.signal)));
}

async function showKey() {
  const { needsKey, readOnly } = await get('info');
  const form = el('form', { class: 'tools', method: 'post', action: 'sign-out' },
    readOnly && el('span', { class: 'muted' }, 'Read only'),
    button('Sign out', () => forgetAll().finally(() => form.submit())));
  document.body.classList.toggle('read-only', readOnly);
  if (needsKey) document.querySelector('.masthead').append(form);
}

window.addEventListener('hashchange', () => {
  navigate();
  main.focus();
  window.scrollTo(0, 0);
});

// A file dropped anywhere is meant for Kiln; the browser would leave the page to show it.
window.addEventListener('dragover', event => event.preventDefault());
window.addEventListener('drop', event => {
  if (event.target.type === 'file') return;
  event.preventDefault();
  if (!event.dataTransfer.files.length) return;
  location.hash = '#/';
  start.drop(event.dataTransfer);
});
navigate();

// The screen itself tells when the service does not answer.
showKey().catch(() => {});
