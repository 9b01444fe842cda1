// The records of one run, as objects. Positions become offsets into the JavaScript string.

const { grammar, run } = JSON.parse(document.getElementById("data").textContent);

/** Makes an element. Strings among its children stay text. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

/** The index of the last of the sorted `items` whose key is at most `wanted`. */
function lastAtMost(items, wanted, key = it => it) {
  let [low, high] = [-1, items.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= wanted) low = middle;
    else high = middle;
  }
  return low;
}

const lineStarts = [0];
const offsetOfByte = (() => {
  const offsets = new Uint32Array(run.text.length * 3 + 1);
  let [byte, offset] = [0, 0];
  for (const character of run.text) {
    const code = character.codePointAt(0);
    const length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    offsets.fill(offset, byte, byte + length);
    byte += length;
    offset += character.length;
    if (character === "\n") lineStarts.push(offset);
  }
  return wanted => (wanted < byte ? offsets[wanted] : offset);
})();

/** A grammar without a `file` statement has one file, which needs no name. */
const files = (run.files.length ? run.files : [[null, 0, Infinity]]).map(([name, from, to]) => {
  const start = offsetOfByte(from);
  return { name, start, end: offsetOfByte(to), firstLine: lastAtMost(lineStarts, start) };
});

const fileAt = offset => files[lastAtMost(files, offset, it => it.start)];

/** The line and column, after the file's name unless that is the `known` file. */
function position(offset, known) {
  const [file, line] = [fileAt(offset), lastAtMost(lineStarts, offset)];
  const before = run.text.slice(lineStarts[line], offset);
  const column = before.length + 1 - (before.match(/[\udc00-\udfff]/g)?.length ?? 0);
  return `${file.name === null || file === known ? "" : `${file.name}:`}${line - file.firstLine + 1}:${column}`;
}

const nodes = [];
const nodesById = new Map();
for (const [sort, index, variant, start, end, above, child, place, tokens, damage] of run.nodes) {
  const parent = nodes[above];
  const isComputed = child < 0;
  const shape = parent?.production.children[child];
  const node = {
    number: nodes.length,
    sort: grammar.sorts[sort],
    variant,
    production: grammar.sorts[sort].productions[variant],
    start: offsetOfByte(start),
    end: offsetOfByte(end),
    parent,
    depth: parent ? parent.depth + 1 : 0,
    // What its parent's equations call it, and their key for it.
    name: !parent ? "" : isComputed ? grammar.slots[place].name : shape.name + (shape.isList ? `[${place}]` : ""),
    owner: isComputed ? `computed ${place}` : `child ${child}`,
    isMade: parent ? isComputed || parent.isMade : nodes.length > 0,
    isDamaged: Boolean(damage),
    tokens,
    children: [],
    values: [],
  };
  if (run.files.length && above === 0 && !isComputed) (node.file = files[place]).node = node;
  parent?.children.push(node);
  nodes.push(node);
  nodesById.set(`${node.sort.name}Id(${index})`, node);
}

const STATES = ["value", "fault", "failed", "skipped", "done"];
const values = run.values.map(([slot, node, state, text, reads, omitted, evaluations, given]) => ({
  slotNumber: slot,
  slot: grammar.slots[slot],
  node: nodes[node],
  state: STATES[state],
  text: run.texts[text],
  reads,
  omitted,
  evaluations,
  given: given.map(it => run.texts[it]),
  readers: [],
  diagnostics: [],
}));
for (const value of values) {
  value.node.values.push(value);
  value.reads = [...new Set(value.reads)].map(it => values[it]);
  for (const read of value.reads) read.readers.push(value);
}

const diagnostics = run.diagnostics.map(it => ({
  ...it,
  title: it.code ? `${it.severity}[${it.code}]` : it.severity,
  start: offsetOfByte(it.start),
  end: offsetOfByte(it.end),
  notes: it.notes.map(([message, ...place]) => {
    const [start, end] = place.map(offsetOfByte);
    return { message, start, end };
  }),
  value: values[it.value],
}));
for (const it of diagnostics) it.value?.diagnostics.push(it);

/** The smallest node of the input that holds the text from `start` to `end`. */
function nodeAt(start, end) {
  const holds = it => !it.isMade && it.start <= start && end <= it.end && it.start < it.end;
  let node = fileAt(start).node ?? nodes[0];
  for (let child; (child = node?.children.find(holds)); ) node = child;
  return node;
}

/** The node whose production has the equation of a value. An input of the grammar has none. */
function definer(value) {
  return value.slot.direction === "inherited" ? value.node.parent : value.node;
}

function equationOf(value) {
  const owner = value.slot.direction === "inherited" ? value.node.owner : "self";
  return definer(value)?.production.equations[`${owner}.${value.slotNumber}`];
}

/** Whether a value only passes on what its children add. */
function isRelay(value) {
  return ["contributions", "conditions"].includes(value.slot.role) && !equationOf(value).parts.length;
}

/** Follows `next` from a value, through those that `passes` accepts. */
function reach(value, next, passes) {
  const [found, seen] = [[], new Set()];
  for (const pending = [...next(value)].reverse(); pending.length; ) {
    const other = pending.pop();
    if (seen.has(other)) continue;
    seen.add(other);
    if (passes(other)) for (const it of [...next(other)].reverse()) pending.push(it);
    else found.push(other);
  }
  return found;
}

/** The value whose evaluation stands for this one: the elements of a list may share one. */
function evaluated(value) {
  return (equationOf(value)?.isShared && value.reads[0]) || value;
}

function sourcesOf(value) {
  const sources = reach(evaluated(value), it => it.reads, isRelay);
  return sources.filter(it => it.slot.role !== "conditions");
}

function readersOf(value) {
  const isPlumbing = it => isRelay(it) || (it.readers.length > 0 && evaluated(it.readers[0]) === it && it.readers[0] !== it);
  return value.slot.role === "conditions" ? [] : reach(value, it => it.readers, isPlumbing);
}

/** Where a run of copies starts. */
function originOf(value) {
  const seen = new Set();
  while (equationOf(value)?.isCopy && evaluated(value) === value && value.reads.length === 1 && !seen.has(value)) {
    seen.add(value);
    value = value.reads[0];
  }
  return value;
}

/** What stands for a value in one line. */
function summary(value) {
  const text = {
    value: value.text || '""',
    fault: `fault: ${value.text}`,
    failed: value.text,
    skipped: "not computed",
    done: value.slot.role === "conditions"
      ? value.diagnostics[0]?.message ?? (value.node.isDamaged ? "not reported" : "hold")
      : equationOf(value)?.parts.map(it => it.text).join("; "),
  }[value.state];
  return element("span", `shown ${value.state}`, text?.slice(0, 200));
}

