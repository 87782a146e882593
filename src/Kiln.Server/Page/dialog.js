import { button, el } from './shared/dom.js';

/** A modal form. `check` may return [input, message] to keep it open. The promise tells whether it was accepted. */
export function ask(title, content, verb, onAccept, check) {
  const onsubmit = event => {
    event.preventDefault();
    const [input, message] = check?.() || [];
    if (input) {
      input.setCustomValidity(message);
      input.reportValidity();
      dialog.addEventListener('input', () => input.setCustomValidity(''), { once: true });
      return;
    }
    dialog.close(verb);
    onAccept?.();
  };
  const dialog = el('dialog', { 'aria-label': title, onclose: () => dialog.remove() },
    el('form', { class: 'stack', onsubmit }, el('h2', {}, title), content,
      el('div', { class: 'tools' }, button('Cancel', () => dialog.close()), el('button', { class: 'primary' }, verb))));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener('close', () => resolve(dialog.returnValue === verb)));
}
