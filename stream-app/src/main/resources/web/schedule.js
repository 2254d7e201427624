// A plant's schedules beside what it delivered, and its outlook on the coming days.
import { drawSchedule } from './charts.js';
import { byId, formatNumber, newElement, placeBelow, show } from './elements.js';
import { formatTime } from './preferences.js';

const OUTLOOK = 'outlook';
const LATEST = '';
const BASES = { usual: 'No weather run covers it, so it is only what the site usually gives.', partly: 'Where no weather run covers it, it is what the site usually gives.' };
const choice = byId('gate');
let shownId = null;

export function offerSchedules(onChange) {
  choice.onchange = onChange;
}

/** The route and the parameters of what is chosen for an id. */
export function scheduleQuery(id) {
  if (id !== shownId || choice.value === LATEST) return ['api/schedules', { id }];
  return choice.value === OUTLOOK ? ['api/outlook', { id }] : ['api/schedules', { id, gate: choice.value }];
}

function energyOf(periods, field) {
  const hours = ({ start, end }) => (Date.parse(end) - Date.parse(start)) / 3.6e6;
  return formatNumber(periods.reduce((sum, period) => sum + period[field] * hours(period), 0) / 1000, 1, ' MWh');
}

function summaryOf({ periods, day, zone, basis, cutoff, runs, missing }) {
  const measured = periods.filter((period) => period.delivered != null);
  const named = runs.map(({ source, issued }) => `${source ?? 'the run'} of ${formatTime(issued)}`);
  return [
    `${energyOf(periods, 'expected')} ${day ? `on ${day} (${zone})` : `in ${periods.length} hours`}.`,
    measured.length > 0 && `Delivered: ${energyOf(measured, 'delivered')}, where ${energyOf(measured, 'expected')} were scheduled.`,
    `From ${[`the step of ${formatTime(cutoff)}`, ...named].join(', ')}.`,
    BASES[basis],
    missing.length > 0 && `Missing members: ${missing.length}.`,
  ].filter(Boolean).join(' ');
}

function offer(schedules, wanted) {
  const options = [
    [LATEST, 'The latest schedule'], [OUTLOOK, 'The outlook, as of now'],
    ...schedules.map(({ day, gate }) => [gate, `${day}, made at ${formatTime(gate)}`])];
  if (options.join() !== [...choice.options].map((option) => [option.value, option.text]).join()) {
    choice.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  }
  choice.value = options.some(([value]) => value === wanted) ? wanted : LATEST;
}

/** Shows one below an element, or nothing if the id has none. */
export function showSchedule(above, id, { status, body }, now) {
  placeBelow(above, byId('schedule'));
  byId('schedule').hidden = status !== 200;
  if (status !== 200) {
    shownId = null;
    return;
  }
  offer(body.schedules, id === shownId ? choice.value : LATEST);
  choice.value = body.day ? choice.value : OUTLOOK;
  shownId = id;
  show(byId('schedule-late'), ...(body.late ? [newElement('span', 'badge STALE', 'late')] : []));
  show(byId('schedule-summary'), summaryOf(body));
  drawSchedule(byId('schedule-fan'), body, now);
}
