// Draws the panel from the simulator's lines of JSON, and sends back what the operator does.
// Text from the simulator only ever goes into textContent and attributes, never into markup.

const KEEP_MS = 250;  // Well within the simulator's lease on a hold.
const SILENCE_MS = 5000;  // The simulator sends several lines a second.
const RETRY_MS = 1000;
const REFUSAL_MS = 6000;
const MAX_FRAMES = 50;

const page = Math.random().toString(36).slice(2);
const byId = (id) => document.getElementById(id);
const isOn = (element) => element.getAttribute('aria-checked') === 'true';

function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/** A copy of a template, with a text for each of the given classes. */
function fromTemplate(id, texts) {
  const copy = byId(id).content.cloneNode(true);
  for (const [name, text] of Object.entries(texts)) {
    copy.querySelector(`.${name}`).textContent = text;
  }
  return copy.firstElementChild;
}

// Actions

let lastAction = Promise.resolve();
let refusalTimer;

function showRefusal(text) {
  setText(byId('refusal'), text);
  clearTimeout(refusalTimer);
  refusalTimer = setTimeout(() => setText(byId('refusal'), ''), REFUSAL_MS);
}

async function post(line) {
  try {
    const signal = AbortSignal.timeout(SILENCE_MS);
    const response = await fetch('action', {method: 'POST', body: line, signal});
    if (!response.ok) {
      showRefusal(await response.text() || response.statusText);
    }
    return response.ok;
  } catch {
    showRefusal('The simulator did not answer.');
    return false;
  }
}

/** Tells whether the simulator took it. Each waits its turn, or a release could pass its press. */
function act(line) {
  lastAction = lastAction.then(() => post(line));
  return lastAction;
}

// Held buttons

/** For each held button's name, what holds it: keys and pointers. */
const held = new Map();

function hold(name, holder) {
  if (!held.has(name)) {
    held.set(name, new Set());
    act(`hold ${page} ${name}`);
  }
  held.get(name).add(holder);
}

function letGo(name, holder) {
  const holders = held.get(name);
  if (holders?.delete(holder) && holders.size === 0) {
    held.delete(name);
    act(`let-go ${page} ${name}`);
  }
}

function letGoAll() {
  for (const [name, holders] of held) {
    holders.forEach((holder) => letGo(name, holder));
  }
}

async function keepHolds() {
  if (held.size > 0) {
    await act(`keep ${page}`);
  }
  setTimeout(keepHolds, KEEP_MS);
}

// Widgets. Each gives its element, the group that it goes into, and a function to show a value.

function format(tag, value) {
  if (value === null) {
    return 'invalid';
  }
  return tag.decimals > 0 ? value.toFixed(tag.decimals) : String(value);
}

function reading(tag) {
  const element = fromTemplate('reading', {name: tag.name, unit: tag.unit});
  const show = (value) => {
    setText(element.querySelector('.value'), format(tag, value));
    element.classList.toggle('invalid', value === null);
  };
  return {element, group: tag.type === 'text' ? 'texts' : 'numbers', show};
}

function lamp(tag) {
  const element = fromTemplate('lamp', {name: tag.name});
  const show = (on) => {
    setText(element.querySelector('.value'), on ? 'on' : 'off');
    element.classList.toggle('on', on);
  };
  return {element, group: 'lamps', show};
}

function describeLimits({min, max, unit}) {
  if (min !== null && max !== null) {
    return `${min} to ${max} ${unit}`;
  }
  if (min !== null) {
    return `from ${min} ${unit}`;
  }
  return max !== null ? `up to ${max} ${unit}` : unit;
}

function field(tag) {
  const element = fromTemplate('field', {name: tag.name, limits: describeLimits(tag)});
  const input = element.querySelector('input');
  element.classList.toggle('number', tag.type !== 'text');
  element.querySelector('button').setAttribute('aria-label', `Set ${tag.name}`);

  // What the operator is typing stays, whatever the host writes meanwhile.
  let stored = '';
  const showStored = () => {
    element.classList.remove('edited');
    input.value = stored;
  };
  const show = (value) => {
    const before = stored;
    stored = format(tag, value);
    if (stored !== before && !element.classList.contains('edited')) {
      showStored();
    }
  };
  input.addEventListener('input', () => element.classList.add('edited'));
  input.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') {
      showStored();
    }
  });
  element.addEventListener('submit', async (event) => {
    event.preventDefault();
    const entered = input.value;
    if (await act(`enter ${tag.name} ${entered}`) && input.value === entered) {
      showStored();
    }
  });
  return {element, group: 'inputs', show};
}

function toggle(tag) {
  const element = fromTemplate('toggle', {name: tag.name});
  wireSwitch(element, `enter ${tag.name} on`, `enter ${tag.name} off`);
  return {element, group: 'inputs', show: (on) => element.setAttribute('aria-checked', on)};
}

function pushButton({name}) {
  const element = fromTemplate('push', {name});
  const pushKeys = [' ', 'Enter'];
  element.addEventListener('pointerdown', (event) => {
    if (event.button === 0) {
      element.setPointerCapture(event.pointerId);
      hold(name, event.pointerId);
    }
  });
  for (const type of ['pointerup', 'pointercancel', 'lostpointercapture']) {
    element.addEventListener(type, (event) => letGo(name, event.pointerId));
  }
  element.addEventListener('contextmenu', (event) => event.preventDefault());
  element.addEventListener('keydown', (event) => {
    if (pushKeys.includes(event.key)) {
      event.preventDefault();
      if (!event.repeat) {
        hold(name, event.key);
      }
    }
  });
  element.addEventListener('keyup', (event) => {
    if (pushKeys.includes(event.key)) {
      event.preventDefault();
      letGo(name, event.key);
    }
  });
  element.addEventListener('blur', () => pushKeys.forEach((key) => letGo(name, key)));
  // A screen reader clicks with neither a pointer nor a key.
  element.addEventListener('click', (event) => {
    if (event.detail === 0) {
      hold(name, 'click');
      letGo(name, 'click');
    }
  });
  return {element, group: 'buttons', show: (on) => element.setAttribute('aria-pressed', on)};
}

function widgetFor(tag) {
  if (tag.role === 'button' || tag.role === 'stop') {
    return pushButton(tag);
  }
  if (tag.role === 'input') {
    return tag.type === 'bit' ? toggle(tag) : field(tag);
  }
  return tag.type === 'bit' ? lamp(tag) : reading(tag);
}

/** The switch moves only when the simulator says so. */
function wireSwitch(element, lineForOn, lineForOff) {
  element.addEventListener('click', () => act(isOn(element) ? lineForOff : lineForOn));
}

// Drawing

let drawnLayout = '';
let widgets = [];

function drawLayout(layout) {
  byId('frames').replaceChildren();
  if (JSON.stringify(layout) === drawnLayout) {
    return;  // Back from another tab: a half-typed entry stays.
  }
  drawnLayout = JSON.stringify(layout);
  const title = layout.title || 'Panel';
  document.title = `${title} - ptlink simulator`;
  setText(byId('title'), title);
  setText(byId('model'), `simulated ${layout.model}`);
  byId('no-tags').hidden = layout.tags.length > 0;
  document.querySelectorAll('.tags').forEach((group) => group.replaceChildren());
  widgets = layout.tags.map((tag) => {
    const widget = widgetFor(tag);
    widget.element.dataset.tag = tag.name;
    byId(widget.group).append(widget.element);
    return widget;
  });
}

function drawStatus(id, text, alert) {
  setText(byId(id), text);
  byId(id).classList.toggle('alert', alert);
}

function drawState(state) {
  const running = state.mode === 'run';
  drawStatus('mode', state.mode, !running);
  drawStatus('screen', state.blank ? `${state.screen} blank` : String(state.screen), state.blank);
  drawStatus('buzzer', state.buzzer, state.buzzer !== 'off');
  byId('glass').classList.toggle('dark', state.blank || !running);
  byId('cable').setAttribute('aria-checked', state.cable_pulled);
  byId('noise').setAttribute('aria-checked', state.noise);
  byId('menu').setAttribute('aria-checked', !running);
  byId('battery').setAttribute('aria-checked', state.battery_low);
  state.values.forEach((value, index) => widgets[index].show(value));
}

function drawFrames(frames) {
  const list = byId('frames');
  for (const {ms, from, bytes, meaning, sound, trouble} of frames) {
    const time = (ms / 1000).toFixed(2);
    const row = fromTemplate('frame', {time, from, bytes, trouble, words: meaning});
    row.classList.add(from, sound ? 'sound' : 'unsound');
    row.title = bytes;
    list.prepend(row);
  }
  while (list.children.length > MAX_FRAMES) {
    list.lastElementChild.remove();
  }
}

function draw({layout, state, frames}) {
  if (layout) {
    drawLayout(layout);
  }
  if (state) {
    drawState(state);
    drawConnection('');
  }
  if (frames && !isOn(byId('pause'))) {
    drawFrames(frames);
  }
}

/** With a problem, the values are old, and so are greyed out. */
function drawConnection(problem) {
  setText(byId('offline'), problem);
  byId('offline').hidden = !problem;
  document.querySelector('main').inert = Boolean(problem);
}

// The connection

let connection = new AbortController();

/** Draws the simulator's lines until they end. Returns its reason if it refuses. */
async function follow() {
  const response = await fetch('follow', {method: 'POST', body: page, signal: connection.signal});
  if (!response.ok) {
    return response.text();
  }
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  while (true) {
    const silence = setTimeout(() => connection.abort(), SILENCE_MS);
    const {value, done} = await reader.read().finally(() => clearTimeout(silence));
    if (done) {
      return '';
    }
    const lines = (rest + value).split('\n');
    rest = lines.pop();
    lines.forEach((line) => draw(JSON.parse(line)));
  }
}

/** A hidden page stays away: a browser allows only a few connections to one server. */
async function stayConnected() {
  while (true) {
    if (!document.hidden) {
      connection = new AbortController();
      const reason = await follow().catch(() => '');
      connection.abort();
      held.clear();  // The simulator lets go for a page that stops following.
      drawConnection(`No connection to the simulator${reason && `: ${reason}`}. Trying again.`);
    }
    await new Promise((resolve) => {
      document.onvisibilitychange = resolve;
      setTimeout(resolve, RETRY_MS);
    });
  }
}

wireSwitch(byId('cable'), 'pull-cable on', 'pull-cable off');
wireSwitch(byId('noise'), 'noise on', 'noise off');
wireSwitch(byId('menu'), 'menu', 'run');
wireSwitch(byId('battery'), 'battery low', 'battery ok');
byId('power').addEventListener('click', () => act('power-cycle'));
// The focus stays put, so that a key can hold a button while the mouse pulls the cable.
document.querySelector('.switches').addEventListener('mousedown', (event) => event.preventDefault());
byId('pause').addEventListener('click', ({target}) => {
  target.setAttribute('aria-checked', !isOn(target));
});
window.addEventListener('blur', letGoAll);
document.addEventListener('visibilitychange', () => {
  if (document.hidden) {
    connection.abort();
  }
});
keepHolds();
stayConnected();
