import * as charts from './charts.js';
import { STATES, badges, byId, chosen, column, formatNumber, formatTime, interval, linkTo, linkedRow, newElement, showHorizons, showRows, statesOf } from './elements.js';
import { showPlant, showPlants } from './farms.js';

const PAGE_SIZE = 25;
const REFRESH_MILLIS = 2000;
const TIMEOUT_MILLIS = 8000;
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
    [formatTime(sensor.cutoff), formatNumber(sensor.wind_speed, 1), formatNumber(sensor.next_speed, 1), formatNumber(sensor.skill, 0, '%')])));
  byId('empty').hidden = page.total > 0;
  byId('empty').textContent = byId('search').value ? 'No sensor matches.' : 'No sensor has a forecast yet. Each appears here after its first step.';
  byId('pager').hidden = page.total <= PAGE_SIZE && offset === 0;
  byId('page').textContent = `${offset + 1} to ${offset + page.sensors.length}`;
  byId('previous').disabled = offset === 0;
  byId('next').disabled = offset + PAGE_SIZE >= page.total;
}

function showOutlook({ horizons }) {
  const [first] = horizons;
  const percent = (above) => formatNumber(100 * above.probability, 0, '%');
  showHorizons(byId('outlook'), horizons, [
    column('m/s', (h) => formatNumber(h.speed, 1)),
    column('80% interval', (h) => interval(h, 1)),
    ...(horizons.some((h) => h.weather) ? [column('Weather run', (h) => formatNumber(h.weather?.run_speed, 1))] : []),
    ...(first.gust ? [column('Gust', (h) => formatNumber(h.gust.expected, 1)), column('80% interval', (h) => interval(h.gust, 1))] : []),
    ...(first.power ? [column('kW', (h) => formatNumber(h.power.expected, 0)), column('80% interval', (h) => interval(h.power, 0))] : []),
    ...first.exceedances.map(({ threshold }, i) => column(`Above ${threshold} m/s`, (h) => percent(h.exceedances[i]))),
    ...(first.gust?.exceedances ?? []).map(({ threshold }, i) => column(`Gust above ${threshold}`, (h) => percent(h.gust.exceedances[i]))),
  ]);
}

function showModes({ modes, routing }) {
  const box = byId('modes');
  if (modes.length === 0 || box.children.length !== 2 * modes.length) {
    box.replaceChildren(...(modes.length ? modes.flatMap(() => [newElement('div', 'mode-name'), newElement('div', 'chart')]) : [newElement('p', 'hint', 'This model has no modes.')]));
  }
  modes.forEach((values, i) => {
    const last = i === modes.length - 1;
    const [name, chart] = [box.children[2 * i], box.children[2 * i + 1]];
    name.textContent = (last ? 'Residue' : `Mode ${i + 1}`) + (routing[i] ? `, by ${routing[i].learner}` : '');
    charts.drawMode(chart, values, last);
  });
}

function showSensor(id, { status, body }) {
  byId('name').textContent = id;
  byId('detail').hidden = status !== 200;
  const states = status === 200 ? statesOf(body.forecast.status, body) : [];
  byId('status').replaceChildren(...badges(states));
  if (status !== 200) {
    byId('advice').textContent = body.error;
    return;
  }
  const { model, cutoff, weather_issued: issued, neighbours, stands_in_for: chosen } = body.forecast;
  const basis = `the step of ${formatTime(cutoff)}${issued ? ` and the weather run of ${formatTime(issued)}` : ''}`;
  byId('advice').textContent = [`Model ${model}${chosen ? ` in place of ${chosen}, which is not fitted` : ''}, from ${basis}.`, ...(body.farm_id ? [`It is in the farm ${body.farm_id}, and used ${neighbours} of its neighbours.`] : []), ...states.map((state) => STATES[state]?.advice)].join(' ');
  charts.drawForecast(byId('fan'), body);
  showOutlook(body.forecast);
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

function showBanner(text, disconnected) {
  byId('banner').hidden = !text;
  byId('banner').textContent = text;
  document.body.classList.toggle('disconnected', disconnected);
}

function chooseFirst(farms, sensors, meters) {
  const [first] = [
    ...farms.filter((farm) => farm.cutoff).map((farm) => linkTo('farm', farm.id)),
    ...sensors.map((sensor) => linkTo('sensor', sensor.sensor_id)),
    ...meters.map((meter) => linkTo('meter', meter.id)),
  ];
  if (first) history.replaceState(null, '', first);
}

async function refresh() {
  const thisRefresh = ++latestRefresh;
  try {
    const [fleet, farms, meters] = await Promise.all([
      get('api/sensors', { offset, limit: PAGE_SIZE, q: byId('search').value }), get('api/farms'), get('api/meters')]);
    if (!KINDS.some(chosen)) chooseFirst(farms.body.farms ?? [], fleet.body.sensors ?? [], meters.body.meters ?? []);
    const kind = KINDS.find(chosen);
    const id = chosen(kind);
    const details = fleet.status === 200 && kind ? await get(`api/${kind}`, { id }) : null;
    if (thisRefresh !== latestRefresh) return;
    byId('login').hidden = fleet.status !== 401;
    if (fleet.status === 200) {
      lastContact = new Date().toISOString().slice(0, 19).replace('T', ' ');
      showBanner(fleet.body.complete ? '' : 'An instance is starting, restoring or not answering, so sensors may be missing.', false);
      showFleet(fleet.body);
      showPlants(farms.body.farms ?? [], meters.body.meters ?? [], byId('search').value);
      byId('sensor').hidden = kind !== 'sensor';
      byId('plant').hidden = !kind || kind === 'sensor';
      if (details) (kind === 'sensor' ? showSensor : showPlant)(id, details);
    } else {
      showBanner(fleet.body.error, true);
    }
  } catch (error) {
    console.warn(error);
    if (thisRefresh === latestRefresh) showBanner(`Disconnected from the forecaster. ${lastContact ? `This is as of ${lastContact}. ` : ''}Trying again.`, true);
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
addEventListener('hashchange', refresh);
refresh();
