import { POWER, speedQuantity, isHeldBack } from './elements.js';
import { formatDirection, fullTime, zone } from './preferences.js';
import uPlot from './uplot.js';

const COLOURS = ['#7a7a7a', '#0072b2', '#56b4e9', '#009e73', '#d55e00'];
const INK = '#1c2530';
const BLUE = '#0072b2';
const ORANGE = '#d55e00';
const GREEN = '#009e73';
const PURPLE = '#a23b8c';
const RED = '#b3261e';
// Where these parts stand in a full time.
const DATE = { from: 0, to: 10 };
const MONTH_TO_MINUTE = { from: 5, to: 16 };
const TIME_OF_DAY = { from: 11, to: 19 };
const ARROWS_APART = 22;
const ARROWS_HEIGHT = 24;
const plots = new WeakMap();
const epochSeconds = (time) => Date.parse(time) / 1000;
const grid = { stroke: '#e8ecef', width: 1 };
const fixed = (digits) => (plot, value) => (value == null ? '–' : value.toFixed(digits));
const line = (label, stroke, more) => ({ label, stroke, width: 1.5, points: { show: false }, value: fixed(1), ...more });

/** Draws into an element, keeping the plot that is there if it has the same series, unit and zone. */
function draw(element, height, options, data) {
  const size = { width: element.clientWidth, height };
  const labels = [zone(), ...options.series.map((series) => series.label), options.axes?.[1].label].join();
  const existing = plots.get(element);
  if (existing?.labels === labels && element.contains(existing.plot.root)) {
    existing.plot.setSize(size);
    existing.plot.setData(data);
    return;
  }
  existing?.plot.destroy();
  element.replaceChildren();
  const defaults = { scales: { x: { time: false } }, axes: [{ grid, size: 30 }, { grid, size: 44 }], cursor: { drag: { x: false } } };
  plots.set(element, { labels, plot: new uPlot({ ...size, ...defaults, ...options }, data, element) });
}

function timeLabels(plot, ticks, axis, space, secondsApart) {
  const { from, to } = secondsApart >= 86400 ? DATE : secondsApart >= 60 ? MONTH_TO_MINUTE : TIME_OF_DAY;
  return ticks.map((tick) => fullTime(tick * 1000).slice(from, to));
}

/** Marks the present, unless it lies outside the chart, as it does for a replayed history. */
function drawNow(plot) {
  const { ctx, bbox, root } = plot;
  const x = plot.valToPos(Number(root.parentElement?.dataset.now), 'x', true);
  if (!(x >= bbox.left && x <= bbox.left + bbox.width)) return;
  ctx.save();
  Object.assign(ctx, { fillStyle: RED, font: `${12 * devicePixelRatio}px system-ui`, textAlign: 'left', textBaseline: 'bottom' });
  ctx.fillRect(x, bbox.top, devicePixelRatio, bbox.height);
  ctx.fillText(root.parentElement.dataset.present ?? 'now', x + 4 * devicePixelRatio, bbox.top + bbox.height - 2 * devicePixelRatio);
  ctx.restore();
}

/** Draws an arrow above the chart for some of the directions, if there are any. Each flies with the wind, and north is up. */
function drawArrows(plot) {
  const { ctx, bbox, data } = plot;
  let free = bbox.left;
  data[plot.series.findIndex((series) => series.scale === 'direction')]?.forEach((degrees, i) => {
    const x = plot.valToPos(data[0][i], 'x', true);
    if (degrees == null || x < free) return;
    free = x + ARROWS_APART * devicePixelRatio;
    ctx.save();
    ctx.translate(x, bbox.top - (ARROWS_HEIGHT / 2) * devicePixelRatio);
    ctx.rotate((degrees * Math.PI) / 180);
    ctx.scale(devicePixelRatio, devicePixelRatio);
    ctx.fillStyle = INK;
    ctx.fill(new Path2D('M0 7L-4 -6L0 -3L4 -6Z'));
    ctx.restore();
  });
}

/** The limits of the rules on some targets' levels. */
const levelsIn = (alerts, isWanted) => alerts
  .filter(({ target, event, value }) => isWanted(target) && ['above', 'below'].includes(event) && value != null)
  .map(({ rule, value }) => ({ label: `limit: ${rule}`, value }));

/** Draws a sensor's speeds and directions, with any weather run, any gusts, and the limits of its rules or else its lowest threshold. */
export function drawForecast(element, { readings: all, forecast, clock, risks }, pastForecasts, alerts, now) {
  const readings = all.filter(({ timestamp }) => forecast.measured || timestamp !== forecast.cutoff);
  const quantity = speedQuantity();
  const speeds = (rows, time, speed) => rows.map((row) => [row[time], quantity.convert(speed(row))]);
  const { horizons } = forecast;
  const further = [];
  if (forecast.weather_issued) {
    further.push([line('weather run', ORANGE, { dash: [6, 4] }), speeds(horizons, 'target', (h) => h.weather?.run_speed)]);
  }
  if (horizons[0].gust) {
    further.push([line('gust', GREEN, { width: 1 }), [...speeds(readings, 'timestamp', (r) => r.wind_gust), ...speeds(horizons, 'target', (h) => h.gust.expected)]]);
    further.push(...[10, 90].map((percent) => [line(`gust ${percent}%`, '#009e7360', { width: 0.5 }), speeds(horizons, 'target', (h) => h.gust[`q${percent}`])]));
  }
  const ruled = levelsIn(alerts, (target) => target !== 'power');
  const levels = ruled.length > 0 || risks.length === 0 ? ruled : [{ label: 'threshold', value: Math.min(...risks.map(({ threshold }) => threshold)) }];
  further.push(...levels.map(({ label, value }) => [line(label, RED, { dash: [2, 3] }), [...speeds(readings, 'timestamp', () => value), ...speeds(horizons, 'target', () => value)]]));
  if (readings.some((reading) => reading.wind_direction != null)) {
    further.push([
      line('from', 'transparent', { scale: 'direction', paths: () => null, value: (plot, degrees) => formatDirection(degrees) }),
      readings.map((reading) => [reading.timestamp, reading.wind_direction])]);
  }
  const measured = readings.map((reading) => [reading.timestamp, reading.wind_speed]);
  drawFan(element, { measured, forecast, expected: 'speed', pastForecasts, now, isClockAhead: clock === 'ahead' }, quantity, further);
}

/** Draws the power of a farm or a meter. Its past forecasts know what was measured before this instance took it over. */
export function drawPower(element, { readings, forecast }, pastForecasts, alerts, now) {
  const measured = [...pastForecasts.map((row) => [row.cutoff, row.at_cutoff]), ...readings.map((reading) => [reading.timestamp, reading.power_kw])];
  const { horizons, capacity_kw: capacity } = forecast;
  const dashed = (label, stroke, valueAt) => [line(label, stroke, { value: fixed(0), dash: [6, 4] }), horizons.map((h) => [h.target, valueAt(h)])];
  drawFan(element, { measured, forecast, expected: 'expected', pastForecasts, now }, POWER, [
    ...(horizons.some(isHeldBack) ? [dashed('available', '#009e73', (h) => h.available_kw)] : []),
    ...(horizons.some((h) => h.limit_kw != null) ? [dashed('limit', '#d55e00', (h) => h.limit_kw)] : []),
    ...(capacity != null ? [dashed('capacity', INK, () => capacity)] : []),
    ...levelsIn(alerts, (target) => target === 'power').map(({ label, value }) => dashed(label, RED, () => value)),
  ]);
}

/**
 * Draws what was measured beside what had been forecast for it, and the forecast that continues from there with its 50, 80 and 90% intervals.
 * The measured values, and those of each further line, are pairs of a time and a value.
 */
function drawFan(element, { measured, forecast, expected, pastForecasts, now, isClockAhead }, { unit, digits, convert }, further) {
  const cutoff = epochSeconds(forecast.cutoff);
  const byTime = (pairs) => new Map(pairs.map(([time, value]) => [epochSeconds(time), value]));
  const converted = (pairs) => byTime(pairs.map(([time, value]) => [time, convert(value)]));
  const readings = converted(measured);
  const before = [...readings.keys()].filter((time) => time <= cutoff).sort((a, b) => a - b).slice(-4 * forecast.horizons.length - 24);
  const times = [...before, ...forecast.horizons.map((horizon) => epochSeconds(horizon.target))];
  const ahead = (field) => converted(forecast.horizons.map((horizon) => [horizon.target, horizon[field]])).set(cutoff, readings.get(cutoff));
  const earlier = (field) => converted(pastForecasts.filter((row) => epochSeconds(row.target) <= cutoff).map((row) => [row.target, row[field]]));
  const value = fixed(digits);
  const edge = (label, stroke, isListed) => line(label, stroke, { value, width: 0.5, class: isListed ? 'listed' : 'unlisted' });
  const lines = [
    [line('measured', INK, { value, points: { show: before.length < 3 } }), readings],
    [line('past forecast', PURPLE, { value }), earlier('expected')],
    [line('forecast', BLUE, { value, width: 2 }), ahead(expected)],
    ...[5, 10, 25, 75, 90, 95].map((percent) => [edge(`${percent}%`, '#0072b230', percent % 10 === 0), ahead(`q${String(percent).padStart(2, '0')}`)]),
    ...[10, 90].map((percent) => [edge(`past ${percent}%`, '#a23b8c20', false), earlier(`q${percent}`)]),
    ...further.map(([series, pairs]) => [series, byTime(pairs)]),
  ];
  const band = (fill, ...labels) => ({ fill, series: labels.map((label) => 1 + lines.findIndex(([series]) => series.label === label)) });
  // A step that has been measured is over, even if a simulation has outrun the clock to measure it.
  element.dataset.now = Math.max(epochSeconds(now), isClockAhead ? 0 : epochSeconds(forecast.horizons[0].target));
  element.dataset.present = !isClockAhead && cutoff > epochSeconds(now) ? 'last reading' : 'now';
  draw(element, 290, {
    padding: [ARROWS_HEIGHT, 36, 0, 0],
    tzDate: (epoch) => uPlot.tzDate(new Date(epoch * 1000), zone()),
    scales: { y: { range: (plot, low, high) => [Math.min(0, low), Math.max(1, high * 1.05)] } },
    axes: [{ grid, size: 30, space: 100, values: timeLabels }, { grid, size: digits ? 36 : 60, label: unit, labelSize: 16 }],
    series: [{ label: 'time', value: (plot, epoch) => (epoch == null ? '–' : fullTime(epoch * 1000)) }, ...lines.map(([series]) => series)],
    bands: [band('#0072b222', '95%', '5%'), band('#0072b222', '90%', '10%'), band('#0072b222', '75%', '25%'), band('#a23b8c14', 'past 90%', 'past 10%'),
      ...(lines.some(([series]) => series.label === 'gust 90%') ? [band('#009e731c', 'gust 90%', 'gust 10%')] : [])],
    hooks: { draw: [drawNow, drawArrows] },
  }, [times, ...lines.map(([, values]) => times.map((time) => values.get(time) ?? null))]);
}

/** Draws a schedule's periods as steps, with bands between up to three pairs of its quantiles. */
export function drawSchedule(element, { periods, quantiles }, now) {
  const rows = [...periods, { ...periods.at(-1), start: periods.at(-1).end }];
  const stepped = (label, stroke, more) => line(label, stroke, { value: fixed(0), paths: uPlot.paths.stepped({ align: 1 }), ...more });
  const places = quantiles.length <= 7 ? [...quantiles.keys()] : [...quantiles.keys()].filter((i) => [5, 10, 25, 75, 90, 95].includes(quantiles[i]));
  const lines = [
    ...places.map((i) => [stepped(`${quantiles[i]}%`, '#0072b240', { width: 0.5 }), (row) => row.quantiles[i]]),
    [stepped('expected', BLUE, { width: 2 }), (row) => row.expected],
    [stepped('delivered', INK), (row) => row.delivered],
    [stepped('limit', ORANGE, { dash: [6, 4] }), (row) => row.limit],
  ];
  element.dataset.now = epochSeconds(now);
  draw(element, 250, {
    padding: [8, 36, 0, 0],
    tzDate: (epoch) => uPlot.tzDate(new Date(epoch * 1000), zone()),
    scales: { y: { range: (plot, low, high) => [Math.min(0, low), Math.max(1, high * 1.05)] } },
    axes: [{ grid, size: 30, space: 100, values: timeLabels }, { grid, size: 60, label: POWER.unit, labelSize: 16 }],
    series: [{ label: 'period from', value: (plot, epoch) => (epoch == null ? '–' : fullTime(epoch * 1000)) }, ...lines.map(([series]) => series)],
    bands: places.slice(0, places.length >> 1).map((place, i) => ({ fill: '#0072b222', series: [places.length - i, i + 1] })),
    hooks: { draw: [drawNow] },
  }, [rows.map((row) => epochSeconds(row.start)), ...lines.map(([, valueOf]) => rows.map(valueOf))]);
}

/** A panel is too low for round ticks, so its scale is given by its two ends. */
export function drawMode(element, values, withAxis) {
  draw(element, withAxis ? 84 : 54, {
    legend: { show: false },
    padding: [8, 10, withAxis ? 0 : 8, 0],
    axes: [{ grid, size: 30, show: withAxis }, { grid, size: 44, splits: (plot, axis, low, high) => [low, high], values: (plot, ends) => ends.map((end) => Number(end.toPrecision(2))) }],
    series: [{}, line('mode', BLUE, { width: 1 })],
  }, [values.map((value, i) => i + 1 - values.length), values]);
}

/** Draws one line for each property of an object. Each holds an array with a value for every horizon. */
export function drawByHorizon(element, lines) {
  const entries = Object.entries(lines);
  const columns = Object.values(lines);
  draw(element, 160, {
    scales: { x: { time: false }, y: { range: (plot, low, high) => [Math.min(0, low) * 1.1, Math.max(1, high) * 1.1] } },
    series: [{ label: 'steps' }, ...entries.map(([name], i) => line(name, entries.length > 1 ? COLOURS[i % COLOURS.length] : BLUE))],
  }, [columns[0].map((value, i) => i + 1), ...columns]);
}
