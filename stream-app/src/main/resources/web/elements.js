// What the dashboard's views share. Whatever comes from the server is set as text, never as HTML: an id can be anything.
import { formatTime, inUnit, unit } from './preferences.js';

export const STATES = {
  GOOD: { label: 'good', advice: '' },
  WARMING_UP: { label: 'warming up', advice: 'The model is still learning this site, so expect less skill than later.' },
  AFTER_GAP: { label: 'after a gap', advice: 'Recent steps are missing.' },
  SENSOR_SUSPECT: { label: 'suspect', advice: 'The anemometer looks stuck or iced, or has just sent a spike. Do not rely on this forecast.' },
  FALLBACK: { label: 'fallback', advice: 'The model failed, and this forecast repeats the last step.' },
  STALE: { label: 'stale', advice: 'A newer forecast is overdue.' },
  CLOCK_AHEAD: { label: 'clock ahead', advice: 'Its stamps are steadily ahead of their arrival. Correct its clock, or set reading.clock.offset.' },
  CLOCK_BEHIND: { label: 'clock behind', advice: 'Its stamps are steadily behind their arrival. If the delivery is not that slow, correct its clock, or set reading.clock.offset.' },
  CLOCK_STAMPS_END: { label: 'stamps the end', advice: 'Its stamps seem to mark the end of each interval. If so, set reading.stamp=end.' },
};

export const byId = (id) => document.getElementById(id);
export const formatNumber = (value, digits, unit = '') => (value == null ? '–' : value.toFixed(digits) + unit);
export const formatSpeed = (speed) => formatNumber(inUnit(speed), 1);

// How the values of the API are shown.
export const speedQuantity = () => ({ unit: unit(), digits: 1, convert: inUnit });
export const POWER = { unit: 'kW', digits: 0, convert: (power) => power };

export function newElement(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

export function statesOf(status, { stale, clock = '' }) {
  const problems = [stale && 'STALE', `CLOCK_${clock.toUpperCase()}`].filter((state) => state in STATES);
  return problems.length > 0 && status === 'GOOD' ? problems : [...problems, status];
}

export const badges = (states) => states.map((state) => newElement('span', `badge ${state}`, STATES[state]?.label ?? state));

export const chosen = (kind) => new URLSearchParams(location.hash.slice(1)).get(kind);
export const linkTo = (kind, id) => `#${new URLSearchParams({ [kind]: id })}`;
export const interval = ({ q10, q90 }, { digits, convert }) => `${formatNumber(convert(q10), digits)} to ${formatNumber(convert(q90), digits)}`;
export const labelled = (heading, cell) => ({ heading, cell });

/** A table's row that leads to a sensor, a farm or a meter. The texts follow its id and states, and all but the first are numbers. */
export function linkedRow(kind, id, states, texts) {
  const link = Object.assign(newElement('a', '', id), { href: linkTo(kind, id) });
  const row = newElement('tr', id === chosen(kind) ? 'chosen' : '',
    newElement('td', '', link),
    newElement('td', '', ...badges(states)),
    ...texts.map((text, i) => newElement('td', i ? 'number' : '', text)));
  row.onclick = () => location.assign(link.href);
  return row;
}

/** Replaces a table's rows, and keeps the keyboard's focus on the same link. */
export function showRows(body, rows) {
  const focused = body.contains(document.activeElement) && document.activeElement.hash;
  body.replaceChildren(...rows);
  [...body.querySelectorAll('a')].find((link) => link.hash === focused)?.focus();
}

export const shownHorizons = (horizons) => horizons.filter(({ horizon }) => [1, 3, 6, 12, 24, 72, 144, 288, horizons.length].includes(horizon));

/** How far ahead one of a forecast's horizons is, as in "30 min". */
export function leadOf({ cutoff }, { target }) {
  const seconds = (Date.parse(target) - Date.parse(cutoff)) / 1000;
  const [size, name] = [[86400, 'd'], [3600, 'h'], [60, 'min'], [1, 's']].find(([length]) => seconds % length === 0);
  return `${seconds / size} ${name}`;
}

/** Fills a table with some of a forecast's horizons from left to right, and a row for each of the values. */
export function showHorizons(table, forecast, values) {
  const shown = shownHorizons(forecast.horizons);
  const row = ({ heading, cell }, tag) => newElement('tr', '', newElement('th', '', heading), ...shown.map((horizon) => newElement(tag, '', cell(horizon))));
  table.replaceChildren(
    row(labelled('Ahead', (horizon) => leadOf(forecast, horizon)), 'th'),
    ...[labelled('Step from', ({ target }) => formatTime(target).replace(/^\d+-/, '')), ...values].map((value) => row(value, 'td')));
}

export const isHeldBack = (power) => power.available_kw != null && power.available_kw - power.expected >= 0.5;

/** The rows of a forecast's power, which a function finds in each horizon. Those of what holds it back are there only if something does. */
export function powerRows(horizons, powerAt) {
  const row = (label, field) => labelled(label, (h) => formatNumber(powerAt(h)[field], 0));
  return [
    row('Power, kW', 'expected'),
    labelled('80% interval', (h) => interval(powerAt(h), POWER)),
    ...(horizons.map(powerAt).some(isHeldBack) ? [row('Available, kW', 'available_kw')] : []),
    ...(horizons.some((h) => powerAt(h).limit_kw != null) ? [row('Limit, kW', 'limit_kw')] : []),
  ];
}

export const capacityAdvice = ({ capacity_kw: capacity }) => (capacity == null ? [] : [`Its capacity is ${formatNumber(capacity, 0)} kW.`]);
