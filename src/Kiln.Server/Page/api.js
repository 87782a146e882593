// The service's routes. Their addresses are relative to the page.
import { readPlan, readProblem } from './shared/plan.js';

export class ServiceError extends Error {
  constructor(message, status, errors = []) {
    super(message);
    Object.assign(this, { status, errors });
  }
}

/** The query of an address, without the values that are missing. */
export function queryText(query = {}) {
  const pairs = Object.entries(query).filter(([, value]) => value !== undefined && value !== null && value !== '');
  return pairs.length ? `?${new URLSearchParams(pairs)}` : '';
}

export function address(path, query) {
  return `api/v1/${path}${queryText(query)}`;
}

export function runPath(id, part) {
  return `runs/${encodeURIComponent(id)}${part ? `/${part}` : ''}`;
}

export function get(path, query) {
  return send(address(path, query));
}

/** The body is a form, an object to send as JSON, or nothing. */
export function post(path, body, query) {
  const asJson = body && !(body instanceof FormData);
  return send(address(path, query),
    { method: 'POST', body: asJson ? JSON.stringify(body) : body, headers: asJson ? { 'Content-Type': 'application/json' } : {} });
}

export function put(path, form) {
  return send(address(path), { method: 'PUT', body: form });
}

/** To a route that only the page uses. */
export function postPage(path, form, query) {
  return send(`page/${path}${queryText(query)}`, { method: 'POST', body: form });
}

export function remove(path) {
  return send(address(path), { method: 'DELETE' });
}

/** The points of a front: { objectives, points, knee, continuation, continuationBeaten, horizon }. */
export function getCurve(id) {
  return send(`page/${runPath(id, 'curve')}`);
}

/** What a run was made from: { problem, edits, now, options }. The problem is without the edits. */
export function getSource(id) {
  return send(`page/${runPath(id, 'source')}`);
}

export async function fetchPlan(id, point) {
  const { problem, plans, baseline } = await get(runPath(id, 'view'), { point });
  return readPlan(readProblem(problem), plans[0], baseline);
}

export function isOver({ state }) {
  return state !== 'queued' && state !== 'running';
}

/** Tells of each change of a run until it ends. The browser reconnects by itself unless the service refuses. */
export function follow(id, { onChange, onLost, onRefused }, signal) {
  const events = new EventSource(address(runPath(id, 'events')));
  events.addEventListener('progress', event => onChange(JSON.parse(event.data)));
  events.addEventListener('end', event => {
    events.close();
    onChange(JSON.parse(event.data));
  });
  events.addEventListener('error', () => (events.readyState === EventSource.CLOSED ? onRefused() : onLost()));
  signal.addEventListener('abort', () => events.close());
}

async function send(url, request = {}) {
  const response = await fetch(url, request).catch(() => {
    throw new ServiceError('Kiln does not answer. Check that it is still running.');
  });
  if (response.ok) return response.status === 204 ? null : response.json();
  const { title, detail, errors } = await response.json().catch(() => ({}));
  throw new ServiceError(detail ?? title ?? `Kiln answered with status ${response.status}.`, response.status, errors);
}
