// What is chosen, the way back, and the keys that work everywhere.

const backButton = document.getElementById("back");
const diagnosticsPane = document.getElementById("diagnostics");
const trail = [];
let chosen = { node: null, value: null };
let currentDiagnostic = -1;
/** The name of the attribute that was last chosen. */
let topic = null;

const topicOf = node => node.values.find(it => it.slot.name === topic && !isRelay(it));

/** Without a `value`, the attribute that was chosen stays so if the new node has it. */
function choose(node, value = null, { remembers = true, scrollsText = true } = {}) {
  value ??= topicOf(node) ?? null;
  if (remembers && chosen.node && (node !== chosen.node || value !== chosen.value)) trail.push(chosen);
  show({ node, value }, scrollsText);
}

function show(choice, scrollsText) {
  chosen = choice;
  topic = chosen.value?.slot.name ?? topic;
  backButton.disabled = !trail.length;
  showInText(chosen.node, scrollsText);
  showInTree(chosen.node);
  showValue(chosen.value);
  showNode(chosen.node);
}

function goBack() {
  if (!trail.length) return;
  show(trail.pop(), true);
  if (![textPane, treePane].includes(document.activeElement)) focusAttributes();
}

function chooseDiagnostic(index) {
  const diagnostic = diagnostics[(currentDiagnostic = index)];
  const node = diagnostic.value?.node ?? nodeAt(diagnostic.start, diagnostic.end);
  if (node) choose(node, diagnostic.value);
  showInText(diagnostic, true);
  diagnosticsPane.querySelector(".chosen")?.classList.remove("chosen");
  diagnostic.item?.classList.add("chosen");
  (diagnostic.item ?? treePane).focus();
}

function noteText({ message, start }, diagnostic) {
  return start === undefined ? message : `${position(start, fileAt(diagnostic.start))} ${message}`;
}

if (diagnostics.length) {
  diagnosticsPane.append(list("", diagnostics, it => (it.item = button(`item ${it.severity}`, () => chooseDiagnostic(diagnostics.indexOf(it)),
    element("span", "faint", `${position(it.start)} `),
    element("span", "severity", it.title),
    `: ${it.message}`,
    element("div", "faint", it.notes.map(note => noteText(note, it)).join("\n"))))));
}

for (const pane of [diagnosticsPane, document.getElementById("details")]) {
  pane.addEventListener("keydown", event => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const items = [...pane.querySelectorAll("button.item")];
    items[items.indexOf(document.activeElement) + step]?.focus();
  });
}

backButton.addEventListener("click", goBack);

addEventListener("keydown", event => {
  const count = diagnostics.length;
  const action = {
    Backspace: goBack,
    Escape: () => treePane.focus(),
    n: () => count && chooseDiagnostic((currentDiagnostic + 1) % count),
    p: () => count && chooseDiagnostic((Math.max(currentDiagnostic, 0) + count - 1) % count),
  }[event.key];
  if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
});

document.title = document.getElementById("title").textContent = `${run.name}, by ${grammar.name}`;
listRows();
choose(nodes[0]);
// All of the text would be marked.
showInText({ start: 0, end: -1 }, false);
treePane.focus();
