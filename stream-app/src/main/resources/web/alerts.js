// The open alerts, and the chosen id's risks over their whole windows.
import { byId, formatSpan, formatSpeed, leadOf, linkTo, newElement, placeBelow, show } from './elements.js';
import { formatTime, unit } from './preferences.js';

const speedOf = (value) => `${Number(formatSpeed(value))} ${unit()}`;
const badge = (state) => newElement('span', `badge ${state.toUpperCase()}`, state);

function chanceOf({ probability, likeliest }) {
  const percent = probability < 0.005 ? 'under 1%' : probability > 0.995 ? 'over 99%' : `${Math.round(100 * probability)}%`;
  return [newElement('strong', '', percent), probability >= 0.005 && likeliest ? `, likeliest at ${formatTime(likeliest).slice(5)}` : ''];
}

function wordsOn(alert) {
  const { target, event, value, cutoff, until, state, reason } = alert;
  const window = Date.parse(until) - Date.parse(cutoff);
  const what = target === 'power' || window === 0 ? alert.description : `${target} ${event} ${speedOf(value)} within ${formatSpan(window)}`;
  return [`${alert.rule}: ${what}: `, ...(state === 'unknown' ? [`not known, since ${reason}`] : chanceOf(alert)), alert.happening ? '. It is happening' : '', '.'];
}

/** Shows the answer of /api/alerts for those that are open. Nothing is shown only if it is known that there are none. */
export function showOpenAlerts({ status, body }, kindOf) {
  const { alerts = [], total = 0 } = body;
  byId('alerts').hidden = status === 200 && total === 0;
  show(byId('alert-count'), status !== 200 ? 'not known just now' : total > alerts.length ? `the first ${alerts.length} of ${total}` : '');
  show(byId('alert-rows'), ...alerts.map((alert) => newElement('li', '',
    badge(alert.state), Object.assign(newElement('a', '', alert.id), { href: linkTo(kindOf(alert.id), alert.id) }), ' ', ...wordsOn(alert))));
}

const covers = ({ target, event, value, until }, risk, { horizons }) => target === risk.target && event === 'above' && value === risk.threshold && until === horizons.at(-1).target;

/** Shows an id's alerts below an element, and a sensor's chances of passing its thresholds. */
export function showRisks(above, alerts, { risks = [], forecast, stale }) {
  const doubt = stale ? 'its forecast is overdue' : ['SENSOR_SUSPECT', 'FALLBACK'].includes(forecast?.status) && 'this forecast cannot be relied on';
  placeBelow(above, byId('risks'));
  show(byId('risks'),
    ...alerts.map((alert) => newElement('li', '', badge(alert.state), ...wordsOn(alert))),
    ...risks.filter((risk) => !alerts.some((alert) => covers(alert, risk, forecast))).map((risk) => newElement('li', '',
      `${risk.target === 'gust' ? 'Gust' : 'Speed'} above ${speedOf(risk.threshold)} at any time within ${leadOf(forecast, forecast.horizons.at(-1))}: `,
      ...(doubt ? [`not known, since ${doubt}`] : chanceOf(risk)), '.')));
}
