// Who is still learning from history, and how far each has got.
import { byId, newElement, show } from './elements.js';
import { fullTime } from './preferences.js';

const MOST_LISTED = 5;

function progressOf({ reached, steps_left: left }) {
  if (reached) return `has reached ${fullTime(reached)}`;
  return left > 0 ? `has ${left.toLocaleString('en')} steps to go` : 'is starting';
}

export function showLearning({ learning = [], total = 0 }) {
  byId('learning').hidden = total === 0;
  show(byId('learning-count'), total > MOST_LISTED ? `${MOST_LISTED} of ${total}` : '');
  show(byId('learning-rows'), ...learning.slice(0, MOST_LISTED).map((row) => newElement('li', '', `${row.id} ${progressOf(row)}`)));
}
