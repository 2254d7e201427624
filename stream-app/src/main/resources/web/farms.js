// The list of farms and meters, and the view of one.
import * as charts from './charts.js';
import { POWER, STATES, aheadAdvice, badges, byId, capacityAdvice, formatNumber, formatSpeed, linkedRow, powerRows, show, showHorizons, statesOf } from './elements.js';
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
  show(byId('plant-count'), matching.length > MOST_LISTED ? `the first ${MOST_LISTED} of ${matching.length}; search for others` : '');
  show(byId('plant-rows'), ...matching.slice(0, MOST_LISTED).map(([kind, row]) => linkedRow(kind, row.id, statesOfRow(row),
    [lastStep(row), ...[row.power_kw, row.next_power_kw].map((power) => formatNumber(row.stale ? null : power, 0))])));
}

/** A total stands for the members that give power, which need not be all. */
const totalOf = (members, listed) => `The total of ${members === listed ? counted(members, 'member') : `the ${members} of its ${listed} members that give power`}. `;

function adviceOn(forecast, listed, states, now) {
  const { model, cutoff, members, missing } = forecast;
  const named = missing.slice(0, MOST_NAMED).join(', ') + (missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : '');
  return [
    `${members ? totalOf(members, listed) : ''}Model ${model}, from the step of ${formatTime(cutoff)}.`,
    ...capacityAdvice(forecast),
    ...aheadAdvice(forecast, now),
    ...states.map((state) => (state === 'AFTER_GAP' && members
      ? `Missing: ${named}. Each counts with its usual share, if it has one.`
      : state === 'SENSOR_SUSPECT' ? 'The last power cannot be right. Do not rely on this forecast.' : STATES[state]?.advice)),
  ].join(' ');
}

/** One that is missing or stale shows none of its old figures, and one that is suspect no wind that it has measured. */
function memberRow(row) {
  const member = row.missing || row.stale ? {} : row;
  const measured = member.status === 'SENSOR_SUSPECT' ? {} : member;
  return linkedRow(row.kind ?? 'sensor', row.id, row.missing ? ['MISSING', ...statesOfRow(row).filter((state) => ['STALE', 'SENSOR_SUSPECT'].includes(state))] : statesOfRow(row), [
    formatDirection(measured.wind_direction),
    ...[measured.wind_speed, member.next_speed, measured.wind_gust, member.next_gust].map(formatSpeed),
    ...[member.power_kw, member.next_power_kw].map((power) => formatNumber(power, 0)),
    formatNumber(member.neighbours, 0),
    formatNumber(member.skill, 0, '%'),
  ]);
}

export function showPlant(id, { status, body }, past, alerts, now) {
  const { forecast, members } = status === 200 ? body : {};
  const states = forecast ? statesOf(forecast.status, body) : [];
  show(byId('plant-name'), id);
  show(byId('plant-status'), ...badges(states));
  show(byId('plant-advice'), forecast ? adviceOn(forecast, members?.length, states, now) : body.error ?? 'It has no total: it is still catching up, or no member reports power or has a power curve.');
  byId('total').hidden = !forecast;
  byId('members').hidden = !members;
  if (forecast) {
    charts.drawPower(byId('power-fan'), body, past.body.forecasts ?? [], alerts, now);
    showPast(byId('power-fan'), forecast, past, POWER);
    showHorizons(byId('power-outlook'), forecast, powerRows(forecast.horizons, (h) => h), now);
  }
  if (members) show(byId('member-rows'), ...members.map(memberRow));
}
