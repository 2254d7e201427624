// The records that were rejected, by sensor and reason.
import { byId, linkedRow, newElement, placeBelow, show } from './elements.js';
import { formatTime } from './preferences.js';

const MOST_LISTED = 10;
const reasonOf = (row) => row.reason.replaceAll('_', ' ');

/** Lists the newest of all sensors. One that has only rejections is found here, and nowhere else. */
export function showRejections(rows, kindOf) {
  byId('rejected').hidden = rows.length === 0;
  show(byId('rejected-count'), rows.length > MOST_LISTED ? `the newest ${MOST_LISTED}; search for others` : 'newest first');
  show(byId('rejected-rows'), ...rows.slice(0, MOST_LISTED).map((row) => {
    const texts = [formatTime(row.last), String(row.count)];
    const badge = newElement('span', 'badge REJECTED', reasonOf(row));
    const line = row.sensor_id
      ? linkedRow(kindOf(row.sensor_id), row.sensor_id, [], texts)
      : newElement('tr', 'plain', newElement('td', 'hint', 'without a usable id'), newElement('td', ''), newElement('td', '', texts[0]), newElement('td', 'number', texts[1]));
    line.children[1].append(badge);
    line.title = row.detail;
    return line;
  }));
}

/** Shows those of the chosen id, with the details of the last of each kind, after an element. */
export function showOwnRejections(after, rows) {
  const list = byId('own-rejections');
  placeBelow(after, list);
  show(list, ...rows.map((row) => newElement('li', '',
    newElement('span', 'badge REJECTED', `${row.count} rejected as ${reasonOf(row)}`), ` Last at ${formatTime(row.last)}: ${row.detail}`)));
}
