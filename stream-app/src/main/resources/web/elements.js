// What the dashboard's views share. Whatever comes from the server is set as text, never as HTML: an id can be anything.
import { formatTime, inLink, inUnit, linkWith, unit } from './preferences.js';

export const STATES = {
  GOOD: { label: 'good', advice: '' },
  WARMING_UP: { label: 'warming up', advice: 'The model is still learning this site, so expect less skill than later.' },
  AFTER_GAP: { label: 'after a gap', advice: 'Recent steps are missing.' },
  SENSOR_SUSPECT: { label: 'suspect', advice: 'The anemometer looks stuck or iced, or has just sent a spike. Do not rely on this forecast.' },
  FALLBACK: { label: 'fallback', advice: 'The model failed, and this forecast repeats the last step.' },
  MISSING: { label: 'missing', advice: '' },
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

/** Gives an element these children, and leaves alone what is already right, so that a refresh keeps the focus and any selected text. */
export function show(element, ...children) {
  const nodes = children.map((child) => (typeof child === 'string' ? new Text(child) : child));
  nodes.forEach((node, i) => {
    const old = element.childNodes[i];
    if (!old) element.append(node);
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (node instanceof Text) old.data === node.data || old.replaceWith(node);
    else if (!old.isEqualNode(node)) {
      old.getAttributeNames().filter((name) => !node.hasAttribute(name)).forEach((name) => old.removeAttribute(name));
      [...node.attributes].forEach(({ name, value }) => old.setAttribute(name, value));
      show(old, ...node.childNodes);
    }
  });
  [...element.childNodes].slice(nodes.length).forEach((old) => old.remove());
}

/** Moves an element that the views share to below another. */
export function placeBelow(above, element) {
  if (above.nextElementSibling !== element) above.after(element);
}

export function statesOf(status, { stale, clock = '' }) {
  const problems = [stale && 'STALE', `CLOCK_${clock.toUpperCase()}`].filter((state) => state in STATES);
  return problems.length > 0 && status === 'GOOD' ? problems : [...problems, status];
}

export const badges = (states) => states.map((state) => newElement('span', `badge ${state}`, STATES[state]?.label ?? state));

export const linkTo = (kind, id) => linkWith({ [kind]: id });
export const interval = ({ q10, q90 }, { digits, convert }) => `${formatNumber(convert(q10), digits)} to ${formatNumber(convert(q90), digits)}`;
export const labelled = (heading, cell) => ({ heading, cell });

/** A table's row that leads to a sensor, a farm or a meter. The texts follow its id and states, and all but the first are numbers. */
export function linkedRow(kind, id, states, texts) {
  const link = Object.assign(newElement('a', '', id), { href: linkTo(kind, id) });
  return newElement('tr', id === inLink(kind) ? 'chosen' : '',
    newElement('td', '', link),
    newElement('td', '', ...badges(states)),
    ...texts.map((text, i) => newElement('td', i ? 'number' : '', text)));
}

export const shownHorizons = (horizons) => horizons.filter(({ horizon }) => [1, 3, 6, 12, 24, 72, 144, 288, horizons.length].includes(horizon));

/** As in "30 min". */
export function formatSpan(millis) {
  const seconds = Math.round(millis / 1000);
  const [size, name] = [[86400, 'd'], [3600, 'h'], [60, 'min'], [1, 's']].find(([length]) => seconds % length === 0);
  return `${seconds / size} ${name}`;
}

/** How far ahead one of a forecast's horizons is. */
export const leadOf = ({ cutoff }, { target }) => formatSpan(Date.parse(target) - Date.parse(cutoff));

/** Whether a step of a forecast has ended. */
export const hasPassed = ({ cutoff, horizons }, { target }, now) => Date.parse(target) + Date.parse(horizons[0].target) - Date.parse(cutoff) <= Date.parse(now);

/** Fills a table with some of a forecast's horizons from left to right, and a row for each of the values. Those that have passed say so. */
export function showHorizons(table, forecast, values, now) {
  const shown = shownHorizons(forecast.horizons);
  const isPast = (horizon) => hasPassed(forecast, horizon, now);
  const row = ({ heading, cell }, tag) => newElement('tr', '', newElement('th', '', heading), ...shown.map((horizon) => newElement(tag, isPast(horizon) ? 'passed' : '', cell(horizon))));
  show(table,
    row(labelled(shown.every(isPast) ? 'Was for' : shown.some(isPast) ? 'From its step' : 'Ahead', (horizon) => (isPast(horizon) ? 'passed' : leadOf(forecast, horizon))), 'th'),
    ...[labelled('Step from', ({ target }) => formatTime(target).replace(/^\d+-/, '')), ...values].map((value) => row(value, 'td')));
}

/** Explains a forecast whose last step has not begun by the forecaster's clock. */
export const aheadAdvice = ({ cutoff }, now) => (Date.parse(cutoff) > Date.parse(now)
  ? [`Its readings run ahead of the clock, as those of the demo's fast simulation do: it is really ${formatTime(now).slice(0, 16)}.`] : []);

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
