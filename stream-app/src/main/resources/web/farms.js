// The list of farms and meters, and the view of one.
import * as charts from './charts.js';
import { POWER, STATES, badges, byId, capacityAdvice, formatNumber, formatSpeed, linkedRow, powerRows, showHorizons, showRows, statesOf } from './elements.js';
import { showPast } from './past.js';
import { formatDirection, formatTime } from './preferences.js';

const MOST_LISTED = 25;
const MOST_NAMED = 10;
const statesOfRow = (row) => (row.status ? statesOf(row.status, row) : []);
const lastStep = (row) => (row.cutoff ? formatTime(row.cutoff) : '–');
const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Lists the farms, and the meters that are in none, whose ids contain a text. */
export function showPlants(farms, meters, text) {
  const all = [...farms.map((row) => ['farm', row]), ...meters.filter((row) => !row.farm_id).map((row) => ['meter', row])];
  const matching = all.filter(([, row]) => row.id.toLowerCase().includes(text.toLowerCase()));
  byId('plants').hidden = matching.length === 0;
  byId('plant-count').textContent = matching.length > MOST_LISTED ? `the first ${MOST_LISTED} of ${matching.length}; search for others` : '';
  showRows(byId('plant-rows'), matching.slice(0, MOST_LISTED).map(([kind, row]) => linkedRow(kind, row.id, statesOfRow(row),
    [lastStep(row), formatNumber(row.power_kw, 0), formatNumber(row.next_power_kw, 0)])));
}

function adviceOn(forecast, states) {
  const { model, cutoff, members, missing } = forecast;
  const named = missing.slice(0, MOST_NAMED).join(', ') + (missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : '');
  return [
    `${members ? `The total of ${counted(members, 'member')}. ` : ''}Model ${model}, from the step of ${formatTime(cutoff)}.`,
    ...capacityAdvice(forecast),
    ...states.map((state) => (state === 'AFTER_GAP' && members
      ? `Missing: ${named}. Each counts with its usual share, if it has one.`
      : state === 'SENSOR_SUSPECT' ? 'The last power cannot be right. Do not rely on this forecast.' : STATES[state]?.advice)),
  ].join(' ');
}

function showMembers(members) {
  showRows(byId('member-rows'), members.map((member) => linkedRow(member.kind ?? 'sensor', member.id, statesOfRow(member), [
    formatDirection(member.wind_direction),
    ...[member.wind_speed, member.next_speed, member.wind_gust, member.next_gust].map(formatSpeed),
    ...[member.power_kw, member.next_power_kw].map((power) => formatNumber(power, 0)),
    String(member.neighbours),
    formatNumber(member.skill, 0, '%'),
  ])));
}

export function showPlant(id, { status, body }, past, now) {
  const { forecast, members } = status === 200 ? body : {};
  const states = forecast ? statesOf(forecast.status, body) : [];
  byId('plant-name').textContent = id;
  byId('plant-status').replaceChildren(...badges(states));
  byId('plant-advice').textContent = forecast ? adviceOn(forecast, states) : body.error ?? 'It has no total, since no member reports power or has a power curve.';
  byId('total').hidden = !forecast;
  byId('members').hidden = !members;
  if (forecast) {
    charts.drawPower(byId('power-fan'), body, past.body.forecasts ?? [], now);
    showPast(byId('power-fan'), forecast, past, POWER);
    showHorizons(byId('power-outlook'), forecast, powerRows(forecast.horizons, (h) => h));
  }
  if (members) showMembers(members);
}
