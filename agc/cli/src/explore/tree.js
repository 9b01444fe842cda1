// The tree, as rows. Only those in view exist as elements.

const treePane = document.getElementById("tree");
const rowsBox = document.getElementById("rows");
const ROW_HEIGHT = 22;
const INDENT = 14;
const folded = new Set();
let rows = [];

function listRows() {
  let foldedDepth = Infinity;
  rows = nodes.filter(node => {
    if (node.depth > foldedDepth) return false;
    foldedDepth = folded.has(node) ? node.depth : Infinity;
    return true;
  });
  rowsBox.style.height = `${rows.length * ROW_HEIGHT}px`;
}

const rowOf = node => lastAtMost(rows, node.number, it => it.number);

function tokenText([child, text], production) {
  const shape = production.children[child];
  return !shape.isFlag ? text.slice(0, 200).replace(/\s+/g, " ") : text === "true" ? shape.name : "";
}

function drawRows() {
  const first = Math.floor(treePane.scrollTop / ROW_HEIGHT);
  const shown = rows.slice(first, first + Math.ceil(treePane.clientHeight / ROW_HEIGHT) + 1);
  // In a deep tree the rows move left together, and no row leaves the pane.
  const levels = Math.max(4, Math.floor(treePane.clientWidth / 3 / INDENT));
  const depths = shown.map(it => it.depth);
  const deepest = shown.includes(chosen.node) ? chosen.node.depth + 2 : Infinity;
  const shift = Math.max(0, Math.min(Math.max(...depths), deepest) - levels);
  rowsBox.replaceChildren(...shown.map((node, index) => {
    const tokens = node.tokens.slice(0, 20).map(it => tokenText(it, node.production)).join(" ").trim();
    // The chosen attribute annotates every node that has it.
    const value = topicOf(node);
    const row = element("div", node.isMade ? "row made" : "row",
      element("span", "twist", !node.children.length ? "" : folded.has(node) ? "▸" : "▾"),
      node.name && element("span", "faint", `${node.name}:`),
      element("span", "", node.production.name),
      node.file && element("span", "path", node.file.name),
      node.isDamaged && element("span", "damage", "damaged"),
      tokens && element("span", "tokens faint", tokens),
      value && !value.slot.parameters && summary(value));
    row.node = node;
    row.id = `row-${node.number}`;
    row.style.top = `${(first + index) * ROW_HEIGHT}px`;
    row.style.paddingLeft = `${6 + INDENT * Math.min(levels + 4, Math.max(0, node.depth - shift))}px`;
    row.classList.toggle("chosen", node === chosen.node);
    row.setAttribute("role", "treeitem");
    row.setAttribute("aria-level", node.depth + 1);
    row.setAttribute("aria-selected", node === chosen.node);
    if (node.children.length) row.setAttribute("aria-expanded", !folded.has(node));
    return row;
  }));
}

function showInTree(node) {
  let wasHidden = false;
  for (let above = node.parent; above; above = above.parent) wasHidden = folded.delete(above) || wasHidden;
  if (wasHidden) listRows();
  const [top, height] = [rowOf(node) * ROW_HEIGHT, treePane.clientHeight];
  const nearest = Math.min(top, Math.max(treePane.scrollTop, top + ROW_HEIGHT - height));
  treePane.scrollTop = Math.abs(nearest - treePane.scrollTop) > 2 * ROW_HEIGHT ? top - height / 2 : nearest;
  treePane.setAttribute("aria-activedescendant", `row-${node.number}`);
  drawRows();
}

function fold(node) {
  if (!folded.delete(node)) folded.add(node);
  listRows();
  choose(node, null, { remembers: false });
}

treePane.addEventListener("scroll", drawRows);
addEventListener("resize", drawRows);

treePane.addEventListener("click", ({ target }) => {
  const node = target.closest(".row")?.node;
  if (node?.children.length && target.matches(".twist")) fold(node);
  else if (node) choose(node);
});

treePane.addEventListener("keydown", event => {
  const { node } = chosen;
  if (!node || event.altKey || event.ctrlKey || event.metaKey) return;
  const go = next => next && choose(next, null, { remembers: false });
  const move = count => go(rows[Math.max(0, Math.min(rows.length - 1, rowOf(node) + count))]);
  const page = Math.floor(treePane.clientHeight / ROW_HEIGHT);
  const action = {
    ArrowUp: () => move(-1),
    ArrowDown: () => move(1),
    PageUp: () => move(-page),
    PageDown: () => move(page),
    Home: () => move(-rows.length),
    End: () => move(rows.length),
    ArrowLeft: () => (node.children.length && !folded.has(node) ? fold(node) : go(node.parent)),
    ArrowRight: () => (folded.has(node) ? fold(node) : go(node.children[0])),
    Enter: focusAttributes,
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});

