import { showOpenAlerts, showRisks } from './alerts.js';
import { byId, formatNumber, formatSpeed, linkTo, linkedRow, show, statesOf } from './elements.js';
import { showPlant, showPlants } from './farms.js';
import { showLearning } from './learning.js';
import { offerHorizons } from './past.js';
import { chosenHorizon, followLink, formatTime, fullTime, inLink, offerPreferences, unit } from './preferences.js';
import { showOwnRejections, showRejections } from './rejections.js';
import { offerSchedules, scheduleQuery, showSchedule } from './schedule.js';
import { showSensor } from './sensor.js';
import { showSources } from './sources.js';

const PAGE_SIZE = 25;
const MOST_ALERTS = 20;
const REFRESH_MILLIS = 2000;
const TIMEOUT_MILLIS = 8000;
const GRAVE_TROUBLES = ['kafka', 'memory', 'registry', 'hanging', 'failed'];
const KINDS = ['sensor', 'farm', 'meter'];

let offset = 0;
let lastContact = null;
let isScrollDue = KINDS.some(inLink);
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
  show(byId('count'), `${page.total} ${page.total === 1 ? 'sensor' : 'sensors'}, problems first`);
  show(byId('rows'), ...page.sensors.map((sensor) => linkedRow('sensor', sensor.sensor_id, statesOf(sensor.status, sensor), [
    formatTime(sensor.cutoff),
    formatSpeed(sensor.stale || sensor.status === 'SENSOR_SUSPECT' ? null : sensor.wind_speed),
    formatSpeed(sensor.stale ? null : sensor.next_speed),
    formatNumber(sensor.skill, 0, '%')])));
  byId('empty').hidden = page.total > 0;
  show(byId('empty'), byId('search').value ? 'No sensor matches.' : 'No sensor has a forecast yet. Each appears here after its first step.');
  byId('pager').hidden = page.total <= PAGE_SIZE && offset === 0;
  show(byId('page'), `${offset + 1} to ${offset + page.sensors.length}`);
  byId('previous').disabled = offset === 0;
  byId('next').disabled = offset + PAGE_SIZE >= page.total;
}

/** A grave banner also fades the page, whose values are no longer current. */
function showBanner(text, isGrave) {
  byId('banner').hidden = !text;
  show(byId('banner'), text);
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
    get('api/alerts', { id }),
    hasSchedules ? get(...scheduleQuery(id)) : {},
    ...(kind === 'meter' ? [get('api/sources', { id })] : []),
  ]);
}

function showDetails(kind, id, [details, past, rejections, { body: { alerts = [] } }, schedule, withSources = details], now) {
  (kind === 'sensor' ? showSensor : showPlant)(id, details, past, alerts, now);
  showSources(byId(kind === 'sensor' ? 'outlook' : 'power-outlook'), withSources.body.sources);
  showRisks(byId(kind === 'sensor' ? 'advice' : 'plant-advice'), alerts, details.body);
  showOwnRejections(byId('risks'), rejections.body.rejections ?? []);
  showSchedule(byId('own-rejections'), id, schedule, now);
}

/** On a narrow screen the details are below the lists. */
function scrollToDetails() {
  const details = document.querySelector('#sensor:not([hidden]), #plant:not([hidden])');
  if (details.offsetTop > byId('fleet').offsetTop) details.scrollIntoView();
}

function showLogin(isNeeded) {
  byId('login').hidden = !isNeeded;
  byId('wrong-token').hidden = !sessionStorage.getItem('token');
  document.body.classList.toggle('locked', isNeeded);
}

async function refresh() {
  const thisRefresh = ++latestRefresh;
  try {
    const q = byId('search').value;
    const [condition, fleet, farms, meters, rejected, learning, alerts] = await Promise.all([
      get('api/status'), get('api/sensors', { offset, limit: PAGE_SIZE, q }), get('api/farms'), get('api/meters'), get('api/rejections', { q }), get('api/learning'),
      get('api/alerts', { state: 'open', limit: MOST_ALERTS })]);
    const rejections = rejected.body.rejections ?? [];
    if (!KINDS.some(inLink)) chooseFirst(farms.body.farms ?? [], fleet.body.sensors ?? [], meters.body.meters ?? [], rejections);
    const kind = KINDS.find(inLink);
    const id = inLink(kind);
    const details = fleet.status === 200 && kind ? await detailsOf(kind, id, condition.body.has_gates) : null;
    // A click may have changed the link before its event has come.
    if (thisRefresh !== latestRefresh || id !== inLink(kind)) return;
    showLogin(fleet.status === 401);
    if (fleet.status === 200) {
      lastContact = Date.now();
      document.querySelectorAll('.unit').forEach((label) => show(label, unit()));
      showCondition(condition.body, fleet.body.complete);
      showFleet(fleet.body);
      showPlants(farms.body.farms ?? [], meters.body.meters ?? [], q);
      showLearning(learning.body);
      const kindOfId = (named) => kindOf(named, farms.body.farms ?? [], meters.body.meters ?? []);
      showRejections(rejections, kindOfId);
      showOpenAlerts(alerts, kindOfId);
      byId('sensor').hidden = kind !== 'sensor';
      byId('plant').hidden = !kind || kind === 'sensor';
      if (details) {
        showDetails(kind, id, details, condition.body.now);
        history.replaceState(null, '', linkTo(kind, id));
        if (isScrollDue) scrollToDetails();
        isScrollDue = false;
      }
    } else if (fleet.status === 401) {
      showBanner('', false);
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
byId('fleet').onclick = byId('members').onclick = ({ target }) => {
  const link = target.closest('.rows tr')?.querySelector('a');
  if (link && getSelection().isCollapsed) location.assign(link.href);
};
addEventListener('hashchange', () => {
  isScrollDue = true;
  followLink();
  refresh();
});
offerPreferences(refresh);
offerHorizons(refresh);
offerSchedules(refresh);
refresh();
