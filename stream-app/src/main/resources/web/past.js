// Answers "was it right?": which horizon's past forecasts are drawn, and how they did.
import { byId, formatNumber, leadOf, placeBelow, show, shownHorizons } from './elements.js';
import { chosenHorizon } from './preferences.js';

const choice = byId('lead');
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function offerHorizons(onChange) {
  choice.onchange = onChange;
}

function verdictOn(forecasts, { unit, digits, convert }) {
  const judged = forecasts.filter((row) => row.outcome != null && row.at_cutoff != null);
  if (judged.length === 0) return 'None of them has its outcome yet.';
  const error = (field) => `${formatNumber(convert(mean(judged.map((row) => Math.abs(row[field] - row.outcome)))), digits + (digits > 0))} ${unit}`;
  const held = mean(judged.map((row) => Number(row.q10 <= row.outcome && row.outcome <= row.q90)));
  return `The last ${judged.length} missed by ${error('expected')} on average, against ${error('at_cutoff')} for repeating the last step. `
    + `Their 80% interval held ${formatNumber(100 * held, 0, '%')} of the outcomes.`;
}

/** Puts the choice and the verdict after a chart. The answer is that of /api/past. */
export function showPast(chart, forecast, { status, body }, quantity) {
  const horizons = shownHorizons(forecast.horizons);
  const labels = horizons.map((horizon) => leadOf(forecast, horizon));
  if (labels.join() !== [...choice.options].map((option) => option.text).join()) {
    const wanted = chosenHorizon();
    choice.replaceChildren(...horizons.map(({ horizon }, i) => new Option(labels[i], horizon)));
    choice.value = horizons.findLast(({ horizon }) => horizon <= wanted).horizon;
  }
  placeBelow(chart, byId('past'));
  byId('past').hidden = false;
  show(byId('verdict'), status === 200 ? verdictOn(body.forecasts, quantity) : `${body.error}.`);
}
