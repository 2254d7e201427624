// The view of one sensor.
import * as charts from './charts.js';
import { STATES, aheadAdvice, badges, byId, capacityAdvice, formatSpeed, interval, labelled, newElement, powerRows, show, showHorizons, speedQuantity, statesOf } from './elements.js';
import { showPast } from './past.js';
import { formatDirection, formatTime, inUnit, unit } from './preferences.js';

function showOutlook(forecast, now) {
  const { horizons } = forecast;
  const [first] = horizons;
  showHorizons(byId('outlook'), forecast, [
    labelled(`Speed, ${unit()}`, (h) => formatSpeed(h.speed)),
    labelled('80% interval', (h) => interval(h, speedQuantity())),
    ...(horizons.some((h) => h.weather) ? [labelled('Weather run', (h) => formatSpeed(h.weather?.run_speed))] : []),
    ...(first.gust ? [labelled(`Gust, ${unit()}`, (h) => formatSpeed(h.gust.expected)), labelled('80% interval', (h) => interval(h.gust, speedQuantity()))] : []),
    ...(first.power ? powerRows(horizons, (h) => h.power) : []),
  ], now);
}

function showModes({ modes, routing }) {
  const box = byId('modes');
  if (modes.length === 0 || box.children.length !== 2 * modes.length) {
    box.replaceChildren(...(modes.length ? modes.flatMap(() => [newElement('div', 'mode-name'), newElement('div', 'chart')]) : [newElement('p', 'hint', 'This model has no modes.')]));
  }
  modes.forEach((values, i) => {
    const last = i === modes.length - 1;
    const [name, chart] = [box.children[2 * i], box.children[2 * i + 1]];
    show(name, (last ? 'Residue' : `Mode ${i + 1}`) + (routing[i] ? `, by ${routing[i].learner}` : ''));
    charts.drawMode(chart, values.map(inUnit), last);
  });
}

/** Shows the answers of /api/sensor and /api/past at a time. */
export function showSensor(id, { status, body }, past, alerts, now) {
  show(byId('name'), id);
  byId('detail').hidden = status !== 200;
  const states = status === 200 ? statesOf(body.forecast.status, body) : [];
  show(byId('status'), ...badges(states));
  if (status !== 200) {
    show(byId('advice'), `${body.error}.`);
    return;
  }
  const { model, cutoff, weather_issued: issued, neighbours, stands_in_for: chosen, wind_direction: direction } = body.forecast;
  const measured = !body.forecast.measured ? 'That step held only a spike, so its speed is unknown.'
    : `It measured ${formatSpeed(body.forecast.wind_speed)} ${unit()}${direction == null ? '' : ` from ${formatDirection(direction)}`}.`;
  const basis = `the step of ${formatTime(cutoff)}${issued ? ` and the weather run of ${formatTime(issued)}` : ''}`;
  show(byId('advice'), [`Model ${model}${chosen ? ` in place of ${chosen}, which is not fitted` : ''}, from ${basis}.`, measured, ...capacityAdvice(body.forecast), ...(body.clock === 'ahead' ? [] : aheadAdvice(body.forecast, now)), ...(body.farm_id ? [`It is in the farm ${body.farm_id}, and used ${neighbours} of its neighbours.`] : []), ...states.map((state) => STATES[state]?.advice)].join(' '));
  charts.drawForecast(byId('fan'), body, past.body.forecasts ?? [], alerts, now);
  showPast(byId('fan'), body.forecast, past, speedQuantity());
  showOutlook(body.forecast, now);
  showModes(body);
  if (body.scores.some(({ skill }) => skill != null)) {
    charts.drawByHorizon(byId('skill'), { skill: body.scores.map(({ skill }) => skill) });
  } else {
    byId('skill').replaceChildren(newElement('p', 'hint', 'Too few forecasts have their outcomes yet.'));
  }
  const weights = Object.entries(body.weights);
  byId('weights').hidden = byId('weights-title').hidden = weights.length === 0;
  if (weights.length > 0) {
    charts.drawByHorizon(byId('weights'), Object.fromEntries(weights.map(([name, values]) => [name, values.map((weight) => 100 * weight)])));
  }
}
