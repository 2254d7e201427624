// The viewer's choice of unit and time zone, which the browser remembers and links carry, and the formats that follow from it.
const PER_METRE_A_SECOND = { 'm/s': 1, 'km/h': 3.6, knots: 3600 / 1852, mph: 3600 / 1609.344 };
const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
const POINTS = ['N', 'NNE', 'NE', 'ENE', 'E', 'ESE', 'SE', 'SSE', 'S', 'SSW', 'SW', 'WSW', 'W', 'WNW', 'NW', 'NNW'];
const unitChoice = document.getElementById('unit');
const zoneChoice = document.getElementById('zone');
const timeFormats = new Map();

export const inLink = (name) => new URLSearchParams(location.hash.slice(1)).get(name);

function offer(select, values, onChange) {
  select.replaceChildren(...[...new Set(values)].map((value) => new Option(value)));
  try {
    if (values.includes(localStorage.getItem(select.id))) select.value = localStorage.getItem(select.id);
    select.addEventListener('change', () => localStorage.setItem(select.id, select.value));
  } catch (refused) {
    console.warn('This browser does not let the choice be kept', refused);
  }
  if (values.includes(inLink(select.id))) select.value = inLink(select.id);
  select.addEventListener('change', onChange);
}

export function offerPreferences(onChange) {
  offer(unitChoice, Object.keys(PER_METRE_A_SECOND), onChange);
  offer(zoneChoice, [LOCAL_ZONE, 'UTC'], onChange);
}

export const unit = () => unitChoice.value;
export const zone = () => zoneChoice.value;
export const chosenHorizon = () => Number(document.getElementById('lead').value) || Math.min(1000, parseInt(inLink('lead'), 10) > 0 ? parseInt(inLink('lead'), 10) : 6);

/** A link to a view as it is shown now. */
export const linkWith = (view) => `#${new URLSearchParams({ ...view, unit: unit(), lead: chosenHorizon() })}`;

/** Takes the unit and the lead of a link that was opened in a page which is already there. */
export function followLink() {
  for (const select of [unitChoice, document.getElementById('lead')]) {
    if ([...select.options].some(({ value }) => value === inLink(select.id))) select.value = inLink(select.id);
  }
}

export const inUnit = (speed) => (speed == null ? null : speed * PER_METRE_A_SECOND[unit()]);
export const formatDirection = (degrees) => (degrees == null ? '–' : `${Math.round(degrees)}° ${POINTS[Math.round(degrees / 22.5) % POINTS.length]}`);

/** A time, given as ISO text or in epoch milliseconds, as YYYY-MM-DD hh:mm:ss in the chosen zone. */
export function fullTime(time) {
  if (!timeFormats.has(zone())) {
    // Swedish writes times in ISO's order.
    timeFormats.set(zone(), new Intl.DateTimeFormat('sv-SE', { timeZone: zone(), dateStyle: 'short', timeStyle: 'medium' }));
  }
  return timeFormats.get(zone()).format(new Date(time));
}

export const formatTime = (time) => fullTime(time).replace(/:00$/, '');
