// The input, cut into pieces wherever a node, a diagnostic or a line starts or ends.

const textPane = document.getElementById("text");
const LINES_PER_BLOCK = 100;

const pieces = (() => {
  const cuts = new Set([...lineStarts, run.text.length]);
  for (const it of [...nodes, ...diagnostics]) cuts.add(it.start).add(it.end);
  const points = new Set(diagnostics.filter(it => !run.text.slice(it.start, it.end).trim()).map(it => it.start));
  const offsets = [...cuts].sort((a, b) => a - b);
  const [all, blocks] = [[], document.createDocumentFragment()];
  let [line, lineCount, room] = [null, 0, 0];
  offsets.forEach((start, index) => {
    if (start === lineStarts[lineCount]) {
      const file = fileAt(start);
      const number = ++lineCount - file.firstLine;
      if (number === 1 && file.name !== null) blocks.appendChild(element("div", "file", file.name)).file = file;
      if (number === 1) room = 0;
      if (number === 1 || start < file.end || points.has(start)) {
        if (room-- === 0) {
          room = Math.min(LINES_PER_BLOCK - 1, lastAtMost(lineStarts, file.end) + 1 - lineCount);
          blocks.appendChild(element("div", "lines")).style.containIntrinsicHeight = `auto ${20 * (room + 1)}px`;
        }
        line = blocks.lastChild.appendChild(element("div", "line"));
        line.dataset.number = number;
      }
    }
    // A diagnostic that covers nothing visible gets an empty piece, which shows as a caret.
    for (const end of points.has(start) ? [start, offsets[index + 1]] : [offsets[index + 1]]) {
      const text = run.text.slice(start, end).replace(/\n$/, "");
      if (end === undefined || (!text && end > start)) continue;
      const span = line.appendChild(element("span", "", text));
      all.push((span.piece = { start, end: start + text.length, span }));
    }
  });
  textPane.append(blocks);
  return all;
})();

function piecesIn({ start, end }) {
  const first = lastAtMost(pieces, start - 1, it => it.start) + 1;
  return pieces.slice(first, lastAtMost(pieces, end, it => it.end) + 1);
}

for (const diagnostic of diagnostics) {
  for (const { span, start, end } of piecesIn(diagnostic)) {
    if (start === end && start !== diagnostic.start) continue;
    span.classList.add(diagnostic.severity);
    span.title ||= `${diagnostic.title}: ${diagnostic.message}`;
  }
}

let chosenPieces = [];
let currentPiece = -1;

function showInText(range, scrolls) {
  for (const it of chosenPieces) it.span.classList.remove("chosen");
  chosenPieces = piecesIn(range);
  for (const it of chosenPieces) it.span.classList.add("chosen");
  if (!scrolls) return;
  currentPiece = lastAtMost(pieces, range.start, it => it.start);
  pieces[currentPiece]?.span.scrollIntoView({ block: "nearest" });
}

function choosePiece(piece) {
  currentPiece = pieces.indexOf(piece);
  const node = nodeAt(piece.start, piece.end);
  if (node) choose(node, null, { scrollsText: false });
}

textPane.addEventListener("click", ({ target }) => {
  const piece = target.piece ?? target.closest(".line")?.lastChild?.piece;
  if (piece) choosePiece(piece);
  else if (target.file) choose(target.file.node, null, { scrollsText: false });
});

textPane.addEventListener("keydown", event => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
  if (event.key === "Enter") focusAttributes();
  else if (step) {
    const line = ["ArrowUp", "ArrowDown"].includes(event.key) && pieces[currentPiece]?.span.parentNode;
    let index = currentPiece + step;
    while (pieces[index] && (!pieces[index].span.textContent.trim() || pieces[index].span.parentNode === line)) index += step;
    if (pieces[index]) choosePiece(pieces[index]);
    pieces[index]?.span.scrollIntoView({ block: "nearest" });
  } else return;
  event.preventDefault();
});

