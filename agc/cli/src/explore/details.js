// The attributes of the chosen node, and how the chosen value came about.

const nodePane = document.getElementById("node");
const valuePane = document.getElementById("value");
const ITEMS_AT_ONCE = 100;

function button(className, action, ...children) {
  const made = element("button", className, ...children);
  made.addEventListener("click", action);
  return made;
}

/** A list that shows its items a part at a time. */
function list(className, items, draw) {
  const box = element("div", className);
  const add = first => {
    const drawn = items.slice(first, first + ITEMS_AT_ONCE).map(draw);
    box.append(...drawn);
    const rest = items.length - first - drawn.length;
    const more = button("item faint", () => {
      more.remove();
      add(first + ITEMS_AT_ONCE)[0].focus();
    }, `Show more of the other ${rest}`);
    if (rest) box.append(more);
    return drawn;
  };
  add(0);
  return box;
}

const where = node => `${node.production.name} at ${position(node.start)}`;

function nameTag(slot, prefix = "", given = slot.parameters) {
  const shown = given?.map(it => (it.length > 16 ? `${it.slice(0, 15)}…` : it));
  return element("span", `name ${slot.direction}`, prefix + slot.name + (shown ? `(${shown.join(", ")})` : ""));
}

/** A value that can be chosen, by the name that the equations of `context` have for it. */
function valueItem(value, context) {
  const { node, slot } = value;
  const owner = node === context ? "self." : node.parent === context && context ? `${node.name}.` : "";
  const item = button("item", () => follow(value),
    nameTag(slot, slot.direction === "local" ? "" : owner, slot.parameters && value.given),
    summary(value),
    context !== undefined && node !== context && element("span", "where", where(node)));
  item.classList.toggle("chosen", value === chosen.value);
  return item;
}

function showNode(node) {
  const isListed = value => value.slot.role !== "implied" && !isRelay(value);
  const groups = [["inherited", "Inherited"], ["synthesized", "Synthesized"], ["local", "Local"]].flatMap(([direction, title]) => {
    const slots = node.sort.slots.map(it => grammar.slots[it]);
    const own = slots.filter(it => it.direction === direction && (it.variant ?? node.variant) === node.variant);
    const items = own.flatMap(slot => {
      const found = node.values.filter(it => it.slot === slot && isListed(it));
      if (found.length || slot.role !== "declared") return found.map(it => valueItem(it));
      const why = slot.parameters ? "no call was recorded" : slot.isLazy ? "lazy, and nothing asked for it" : "not computed";
      return [element("div", "item", nameTag(slot), element("span", "shown faint", why))];
    });
    return items.length ? [element("h3", "", title), ...items] : [];
  });
  const made = !node.isMade ? "" : node.parent ? "computed, " : "made by an equation, ";
  nodePane.replaceChildren(
    element("p", "code", element("b", "", node.production.text)),
    element("p", "faint", `${made}${position(node.start)} to ${position(node.end, fileAt(node.start))}`),
    ...(node.isDamaged ? [element("p", "damage", "Damaged: tokens were made up or skipped here, so its conditions are not reported.")] : []),
    ...(groups.length ? groups : [element("p", "faint", "It has no attributes.")]));
  nodePane.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
}

/** A value's text, in which the id of a node leads to that node. */
function fullText(text, className) {
  const parts = text.split(/([\p{L}\p{N}_]+Id\(\d+\))/u).map((part, index) => {
    const node = index % 2 ? nodesById.get(part) : undefined;
    if (!node) return part;
    const link = button("", () => {
      choose(node);
      focusAttributes();
    }, part);
    link.title = where(node);
    return link;
  });
  return element("pre", className, ...parts);
}

function equationParts(value) {
  const [equation, { slot }] = [equationOf(value), value];
  const note = text => element("p", "faint", text);
  if (!equation) return [note("It is an input of the grammar.")];
  const parts = equation.parts.flatMap(it => [element("pre", "equation", it.text), it.note && note(it.note)]);
  return [
    element("h3", "", `${value.state === "done" ? "Statements" : "Equation"} in ${definer(value).production.name}`),
    ...(parts.length ? parts : [note("It gathers what the nodes below add.")]),
    slot.isCircular && value.evaluations > 1 && note(`A fixed point: this was the last of ${value.evaluations} rounds.`),
    slot.onCycle && note(`On a cycle, the value is ${slot.onCycle} instead.`),
    slot.parameters && !value.evaluations && value.state === "value" && note("An earlier call with these arguments computed it."),
  ];
}

function sourceParts(value) {
  const [context, own] = [definer(value), evaluated(value)];
  const named = equationOf(own)?.children ?? [];
  const tokens = (context?.tokens ?? []).filter(([child]) => named.includes(child));
  const sources = [...sourcesOf(value), ...tokens];
  const draw = it => !Array.isArray(it) ? valueItem(it, context) : element("div", "item",
    element("span", "name", context.production.children[it[0]].name),
    element("span", "shown value", it[1].slice(0, 200)),
    element("span", "where", "token"));
  const origin = originOf(value);
  return [
    sources.length > 0 && element("h3", "", "Computed from"),
    list("sources", sources, draw),
    own.omitted > 0 && element("p", "faint", `Reads or calls that were not recorded: ${own.omitted}.`),
    ...(origin === value || sources.includes(origin) ? [] : [element("h3", "", "A copy of"), list("origin", [origin], it => valueItem(it, null))]),
  ];
}

function showValue(value) {
  if (!value) return valuePane.replaceChildren();
  const { slot, state } = value;
  const readers = readersOf(value);
  const prefix = { fault: "fault: ", skipped: "Not computed: " }[state] ?? "";
  const parts = [
    element("p", "code", element("b", "", slot.declaration ?? slot.name)),
    slot.docs && element("p", "faint", slot.docs),
    state !== "done" && fullText(prefix + value.text, state),
    ...value.diagnostics.slice(0, state === "done" ? ITEMS_AT_ONCE : 0)
      .map(it => element("pre", it.severity, element("span", "severity", it.title), `: ${it.message}`)),
    ...value.given.flatMap((text, index) => [element("h3", "", `Argument ${slot.parameters[index]}, at the call`), fullText(text, "")]),
    ...equationParts(value),
    ...sourceParts(value),
    readers.length > 0 && element("h3", "", "Read by"),
    list("readers", readers, it => valueItem(it, null)),
  ];
  valuePane.replaceChildren(...parts.filter(Boolean));
  valuePane.scrollTop = 0;
}

function focusAttributes() {
  (nodePane.querySelector(".chosen") ?? nodePane.querySelector("button") ?? treePane).focus();
}

/** The first source takes the focus, so that Enter alone follows a value back. */
function follow(value) {
  choose(value.node, value);
  const source = valuePane.querySelector(".sources button");
  if (source) source.focus();
  else focusAttributes();
}

