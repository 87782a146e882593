// The shapes of what the service sends, as far as the page uses them.

/**
 * @typedef {string | number} Time As the problem's JSON writes it.
 * @typedef {import('./shared/clock.js').Clock & { dated: boolean, unit: string }} Clock
 * @typedef {{ days?: string[], from: string, to: string }} Shift
 * @typedef {{ id: string, shifts?: Shift[], families?: string[] } & Record<string, any>} Machine
 * @typedef {{ id: string } & Record<string, any>} Job
 *
 * @typedef {object} Problem
 * @property {Machine[]} machines
 * @property {Job[]} jobs
 * @property {{ id: string }[]} [families]
 * @property {{ id: string, steps: object[] }[]} [routes]
 * @property {Batch[]} [started]
 * @property {string} [start]
 * @property {string} [timeUnit]
 * @property {object} [tariff]
 *
 * @typedef {{ job: string, step?: string, part?: number, size?: number }} Item
 * @typedef {{ machine: string, start: Time, end: Time, family?: string, jobs: string[], items?: Item[],
 *   started?: boolean }} Batch
 * @typedef {{ batches: Batch[], history?: Batch[] }} Schedule
 *
 * @typedef {object} Run
 * @property {string} id
 * @property {string | null} name
 * @property {'schedule' | 'front'} kind
 * @property {string} created
 * @property {string | null} plant
 * @property {string | null} goal
 * @property {string | null} timeUnit
 * @property {number | null} objective
 * @property {number | null} unscheduled
 * @property {number | null} points
 *
 * @typedef {object} Plant
 * @property {string} id
 * @property {string} name
 * @property {string} saved
 * @property {Partial<import('./draft.js').PlantSettings>} settings
 * @property {Run | null} plan
 * @property {number | null} point
 *
 * @typedef {{ name: string, kind: string | null, headers: string[] }} TableSurvey
 * @typedef {{ tables: TableSurvey[], isPrices: boolean, zones: string[], fault: string | null }} Survey
 *
 * @typedef {object} Reading
 * @property {Problem | null} problem
 * @property {{ file: string, name: string, role: string | null }[]} tables
 * @property {import('./remedies.js').Message[]} errors
 * @property {import('./remedies.js').Message[]} doubts
 * @property {{ options: Record<string, string | string[]> } | null} [reading]
 */

/**
 * A change to a problem. The service applies all kinds but the last two, from which the page makes one of the kind `started`.
 * @typedef {{ kind: 'machine', id: string, set: Record<string, any>, isNew?: boolean, resting?: object }} MachineEdit
 * @typedef {{ kind: 'pin', items: Item[], machine: string, start: Time, length: number, isMove?: boolean,
 *   isHeld?: boolean }} PinEdit
 * @typedef {MachineEdit | PinEdit
 *   | { kind: 'unpin', items: Item[] }
 *   | { kind: 'down', machine: string, from: Time, to: Time }
 *   | { kind: 'holiday', from: Time, to: Time }
 *   | { kind: 'job', job: Job }
 *   | { kind: 'started', batches: Batch[] }
 *   | { kind: 'begun', items: Item[], machine: string, start: Time, end: Time }
 *   | { kind: 'notBegun', items: Item[] }} Edit
 */
export {};
