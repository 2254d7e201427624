import { byId, chosen, formatNumber, formatSpeed, linkTo, linkedRow, showRows, statesOf } from './elements.js';
import { showPlant, showPlants } from './farms.js';
import { showLearning } from './learning.js';
import { chosenHorizon, offerHorizons } from './past.js';
import { formatTime, fullTime, offerPreferences, unit } from './preferences.js';
import { showOwnRejections, showRejections } from './rejections.js';
import { offerSchedules, scheduleQuery, showSchedule } from './schedule.js';
import { showSensor } from './sensor.js';
import { showSources } from './sources.js';

const PAGE_SIZE = 25;
const REFRESH_MILLIS = 2000;
const TIMEOUT_MILLIS = 8000;
const GRAVE_TROUBLES = ['kafka', 'memory', 'registry', 'failed'];
const KINDS = ['sensor', 'farm', 'meter'];

let offset = 0;
let lastContact = null;
let latestRefresh = 0; // Numbers the refreshes, so that one that is overtaken shows nothing and schedules no other.

async function get(path, parameters) {
  const token = sessionStorage.getItem('token');
  const response = await fetch(`${path}?${new URLSearchParams(parameters)}`, {
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    signal: AbortSignal.timeout(TIMEOUT_MILLIS),
  });
  return { status: response.status, body: await response.json() };
}

function showFleet(page) {
  byId('count').textContent = `${page.total} ${page.total === 1 ? 'sensor' : 'sensors'}, problems first`;
  showRows(byId('rows'), page.sensors.map((sensor) => linkedRow('sensor', sensor.sensor_id, statesOf(sensor.status, sensor),
    [formatTime(sensor.cutoff), formatSpeed(sensor.wind_speed), formatSpeed(sensor.next_speed), formatNumber(sensor.skill, 0, '%')])));
  byId('empty').hidden = page.total > 0;
  byId('empty').textContent = byId('search').value ? 'No sensor matches.' : 'No sensor has a forecast yet. Each appears here after its first step.';
  byId('pager').hidden = page.total <= PAGE_SIZE && offset === 0;
  byId('page').textContent = `${offset + 1} to ${offset + page.sensors.length}`;
  byId('previous').disabled = offset === 0;
  byId('next').disabled = offset + PAGE_SIZE >= page.total;
}

/** A grave banner also fades the page, whose values are no longer current. */
function showBanner(text, isGrave) {
  byId('banner').hidden = !text;
  byId('banner').textContent = text;
  document.body.classList.toggle('disconnected', isGrave);
}

function showCondition({ trouble, message }, isComplete) {
  if (GRAVE_TROUBLES.includes(trouble)) {
    showBanner(message, true);
  } else {
    showBanner(isComplete ? '' : 'An instance is starting, restoring or not answering, so sensors may be missing.', false);
  }
}

function chooseFirst(farms, sensors, meters, rejections) {
  const [first] = [
    ...farms.filter((farm) => farm.cutoff).map((farm) => linkTo('farm', farm.id)),
    ...sensors.map((sensor) => linkTo('sensor', sensor.sensor_id)),
    ...meters.map((meter) => linkTo('meter', meter.id)),
    ...rejections.filter((row) => row.sensor_id).map((row) => linkTo('sensor', row.sensor_id)),
  ];
  if (first) history.replaceState(null, '', first);
}

function kindOf(id, farms, meters) {
  if (farms.some((farm) => farm.id === id)) return 'farm';
  return meters.some((meter) => meter.id === id) ? 'meter' : 'sensor';
}

function detailsOf(kind, id, hasSchedules) {
  return Promise.all([
    get(`api/${kind}`, { id }),
    get('api/past', { id, of: kind === 'sensor' ? 'speed' : 'power', horizon: chosenHorizon() }),
    get('api/rejections', { id }),
    hasSchedules ? get(...scheduleQuery(id)) : {},
    ...(kind === 'meter' ? [get('api/sources', { id })] : []),
  ]);
}

function showDetails(kind, id, [details, past, rejections, schedule, withSources = details], now) {
  (kind === 'sensor' ? showSensor : showPlant)(id, details, past, now);
  showSources(byId(kind === 'sensor' ? 'outlook' : 'power-outlook'), withSources.body.sources);
  showOwnRejections(byId(kind === 'sensor' ? 'advice' : 'plant-advice'), rejections.body.rejections ?? []);
  showSchedule(byId('own-rejections'), id, schedule, now);
}

async function refresh() {
  const thisRefresh = ++latestRefresh;
  try {
    const q = byId('search').value;
    const [condition, fleet, farms, meters, rejected, learning] = await Promise.all([
      get('api/status'), get('api/sensors', { offset, limit: PAGE_SIZE, q }), get('api/farms'), get('api/meters'), get('api/rejections', { q }), get('api/learning')]);
    const rejections = rejected.body.rejections ?? [];
    if (!KINDS.some(chosen)) chooseFirst(farms.body.farms ?? [], fleet.body.sensors ?? [], meters.body.meters ?? [], rejections);
    const kind = KINDS.find(chosen);
    const id = chosen(kind);
    const details = fleet.status === 200 && kind ? await detailsOf(kind, id, condition.body.has_gates) : null;
    if (thisRefresh !== latestRefresh) return;
    byId('login').hidden = fleet.status !== 401;
    if (fleet.status === 200) {
      lastContact = Date.now();
      document.querySelectorAll('.unit').forEach((label) => label.replaceChildren(unit()));
      showCondition(condition.body, fleet.body.complete);
      showFleet(fleet.body);
      showPlants(farms.body.farms ?? [], meters.body.meters ?? [], q);
      showLearning(learning.body);
      showRejections(rejections, (named) => kindOf(named, farms.body.farms ?? [], meters.body.meters ?? []));
      byId('sensor').hidden = kind !== 'sensor';
      byId('plant').hidden = !kind || kind === 'sensor';
      if (details) showDetails(kind, id, details, condition.body.now);
    } else {
      showBanner(GRAVE_TROUBLES.includes(condition.body.trouble) ? condition.body.message : fleet.body.error, true);
    }
  } catch (error) {
    console.warn(error);
    if (thisRefresh === latestRefresh) showBanner(`Disconnected from the forecaster. ${lastContact ? `This is as of ${fullTime(lastContact)}. ` : ''}Trying again.`, true);
  }
  setTimeout(() => thisRefresh === latestRefresh && refresh(), REFRESH_MILLIS);
}

function showPageFrom(start) {
  offset = start;
  refresh();
}

byId('previous').onclick = () => showPageFrom(Math.max(0, offset - PAGE_SIZE));
byId('next').onclick = () => showPageFrom(offset + PAGE_SIZE);
byId('search').oninput = () => showPageFrom(0);
byId('login').onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem('token', byId('token').value.replace(/[^!-~]/g, ''));
  refresh();
};
addEventListener('hashchange', async () => {
  await refresh();
  // On a narrow screen the details are below the lists.
  const details = document.querySelector('#sensor:not([hidden]), #plant:not([hidden])');
  if (details?.offsetTop > byId('fleet').offsetTop) details.scrollIntoView();
});
offerPreferences(refresh);
offerHorizons(refresh);
offerSchedules(refresh);
refresh();
