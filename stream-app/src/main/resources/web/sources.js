// How each weather source of a sensor or a meter does.
import { byId, formatNumber, newElement, placeBelow, show } from './elements.js';
import { formatTime } from './preferences.js';

function rowOf({ source, height, issued, share, skill, gain, held_runs: held }) {
  const percent = (value, digits) => newElement('td', 'number', formatNumber(value, digits, '%'));
  const warning = held > 0 ? [' ', newElement('span', 'badge SENSOR_SUSPECT', `${held} held back: another unit?`)] : [];
  return newElement('tr', '',
    newElement('td', '', `${source ?? 'unnamed'}${height ? ` at ${height} m` : ''}`),
    newElement('td', '', issued ? formatTime(issued) : '–', ...warning),
    percent(100 * share, 0), percent(skill, 0), percent(gain, 1));
}

/** Shows them below an element, or nothing if there are none. */
export function showSources(above, sources = []) {
  placeBelow(above, byId('sources'));
  byId('sources').hidden = sources.length === 0;
  show(byId('source-rows'), ...sources.map(rowOf));
}
