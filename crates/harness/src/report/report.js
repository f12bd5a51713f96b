"use strict";
// Names and logs enter the page only through textContent.
const data = JSON.parse(document.getElementById("data").textContent);
const runOf = (problem, solver) => data.runs[problem * data.solvers.length + solver];
const isSolved = (problem, solver) => Boolean(runOf(problem, solver)?.[1]);
const timeOf = (problem, solver) => (isSolved(problem, solver) ? runOf(problem, solver)[2][0] : null);

const dialog = document.getElementById("runs");
const [unsolvedOnly, list, more] = ["input", ".list", ".more"].map((part) => dialog.querySelector(part));
let listed = [];

function entry([problem, solver]) {
  const [texts, solved, [wall, cpu, translation, memory]] = runOf(problem, solver);
  const [status, reason, log] = texts.map((position) => data.texts[position]);
  const [details, summary, pre] = ["details", "summary", "pre"].map((tag) => document.createElement(tag));
  summary.textContent = `${data.problems[problem]} · ${data.solvers[solver]} · ${status} · ${wall.toFixed(3)} s`;
  if (reason) summary.textContent += ` · ${reason}`;
  pre.textContent = `CPU ${cpu.toFixed(3)} s, translation ${translation.toFixed(3)} s, peak ${memory} MiB\n\n${log}`;
  details.className = solved ? "" : "unsolved";
  details.open = listed.length <= 2;
  details.append(summary, pre);
  return details;
}

function showMore() {
  const wanted = listed.filter((run) => !(unsolvedOnly.checked && isSolved(...run)));
  list.append(...wanted.slice(list.children.length, list.children.length + 200).map(entry));
  more.hidden = list.children.length >= wanted.length;
}

function restart() {
  list.replaceChildren();
  showMore();
}

function show(title, runs) {
  listed = runs.filter((run) => runOf(...run));
  dialog.querySelector("h2").textContent = title;
  unsolvedOnly.checked = false;
  restart();
  dialog.showModal();
}

more.onclick = showMore;
unsolvedOnly.onchange = restart;
document.getElementById("figure1").onclick = ({ target }) => {
  if (!target.dataset.solver) return;
  const [solver, from, to] = ["solver", "from", "to"].map((key) => Number(target.dataset[key]));
  const title = `${data.solvers[solver]} on ${target.closest("tr").cells[0].textContent}`;
  show(title, Array.from({ length: to - from }, (_, offset) => [from + offset, solver]));
};

const scatter = document.getElementById("scatter");
const choices = [...(scatter?.querySelectorAll("select") ?? [])];

function drawScatter() {
  const pair = choices.map((choice) => choice.selectedIndex);
  const [points, frame] = [".points", ".frame"].map((part) => scatter.querySelector(part));
  const [left, top, width, height] = ["x", "y", "width", "height"].map((key) => Number(frame.getAttribute(key)));
  const [low, unsolved] = data.times;
  const along = (time) => Math.log(Math.max(time ?? unsolved, low) / low) / Math.log(unsolved / low);
  [".x", ".y"].forEach((label, axis) => (scatter.querySelector(label).textContent = `${data.solvers[pair[axis]]} (s)`));

  const pixels = new Map();
  data.problems.forEach((_, problem) => {
    const [x, y] = pair.map((solver) => timeOf(problem, solver));
    if (x === null && y === null) return;
    const pixel = `${Math.round(left + width * along(x))} ${Math.round(top + height * (1 - along(y)))}`;
    (pixels.get(pixel) ?? pixels.set(pixel, []).get(pixel)).push(problem);
  });
  points.replaceChildren();
  for (const [pixel, problems] of pixels) {
    const [dot, title] = ["circle", "title"].map((tag) => document.createElementNS(points.namespaceURI, tag));
    const [cx, cy] = pixel.split(" ");
    Object.entries({ cx, cy, r: 3 }).forEach(([key, value]) => dot.setAttribute(key, value));
    title.textContent = data.problems[problems[0]] + (problems.length > 1 ? ` and ${problems.length - 1} more` : "");
    dot.onclick = () => show(title.textContent, problems.flatMap((problem) => pair.map((solver) => [problem, solver])));
    dot.append(title);
    points.append(dot);
  }
}

choices.forEach((choice, axis) => {
  choice.append(...data.solvers.map((name) => new Option(name)));
  choice.selectedIndex = data.pair[axis];
  choice.onchange = drawScatter;
});
if (scatter) drawScatter();
