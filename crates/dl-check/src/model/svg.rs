//! A model as a picture.
//!
//! Columns hold the elements at one distance from the root, ignoring direction. So every edge joins a column to
//! itself or to the next, and runs in the gap between them without crossing a box.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use dl_syntax::{Interpretation, Terms};

use super::{Element, describe, list};

const MAX_ELEMENTS: usize = 200;
/// Of a monospaced character at 12 px, and of a line.
const CHARACTER: f64 = 7.3;
const LINE: f64 = 16.0;
const PADDING: f64 = 8.0;
const MARGIN: f64 = 20.0;

const STYLE: &str = "<style>text{font:12px monospace;fill:#1c2330;white-space:pre}.title{font-weight:bold}\
.role{fill:#1a56a8;text-anchor:middle}.halo{stroke:#fff;stroke-width:4px;stroke-linejoin:round}\
.element{fill:#f4f6fa;stroke:#7a8699}.root{fill:#fff6dd;stroke:#b07d00;stroke-width:2}\
.edge{fill:none;stroke:#7a8699;marker-end:url(#tip)}</style>\n\
<marker id=\"tip\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\">\
<path d=\"M0 0L10 5L0 10z\" fill=\"#4a5568\"/></marker>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";

struct Card {
    lines: Vec<String>,
    column: usize,
    top: f64,
    height: f64,
}

impl Card {
    fn middle(&self) -> f64 {
        self.top + self.height / 2.0
    }
}

#[derive(Clone, Default)]
struct Column {
    left: f64,
    width: f64,
    /// The space to its right.
    gap: f64,
    bottom: f64,
}

fn width(text: &str) -> f64 {
    // Most characters from the CJK blocks on take two cells.
    text.chars().map(|c| if c >= '\u{2e80}' { 2.0 * CHARACTER } else { CHARACTER }).sum()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The elements to draw, breadth first, each with its column and the element that it was reached from.
fn arrange(elements: &BTreeMap<u32, Element>, root: u32) -> Vec<(u32, usize, Option<u32>)> {
    let mut neighbours: BTreeMap<u32, BTreeSet<u32>> = BTreeMap::new();
    for (&x, element) in elements {
        for &y in element.successors.keys() {
            neighbours.entry(x).or_default().insert(y);
            neighbours.entry(y).or_default().insert(x);
        }
    }
    let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
    for start in [root].into_iter().chain(elements.keys().copied()) {
        let mut queue = VecDeque::from([(start, 0, None)]);
        while let Some((x, column, parent)) = queue.pop_front() {
            if order.len() < MAX_ELEMENTS && seen.insert(x) {
                order.push((x, column, parent));
                queue.extend(neighbours.get(&x).into_iter().flatten().map(|&y| (y, column + 1, Some(x))));
            }
        }
    }
    order
}

fn lay_out(elements: &BTreeMap<u32, Element>, root: u32) -> (BTreeMap<u32, Card>, Vec<Column>) {
    let (mut cards, mut columns) = (BTreeMap::<u32, Card>::new(), Vec::<Column>::new());
    for (x, column, parent) in arrange(elements, root) {
        let Element { title, classes, successors } = &elements[&x];
        let own_loop = successors.get(&x).map(|roles| format!("↻ {}", list(roles)));
        let lines = Vec::from_iter([title].into_iter().chain(classes).cloned().chain(own_loop));
        let height = lines.len() as f64 * LINE + 2.0 * PADDING;
        let below_all = columns.iter().map(|column| column.bottom).fold(0.0, f64::max) + MARGIN;
        columns.resize(columns.len().max(column + 1), Column { gap: MARGIN, ..Column::default() });
        let place = &mut columns[column];
        let top = parent.map_or(below_all, |parent| cards[&parent].top.max(place.bottom + MARGIN));
        place.bottom = top + height;
        place.width = lines.iter().map(|line| width(line) + 2.0 * PADDING).fold(place.width, f64::max);
        cards.insert(x, Card { lines, column, top, height });
    }
    for (from, to, label) in edges(elements, &cards) {
        let gap = &mut columns[from.column.min(to.column)].gap;
        *gap = gap.max(1.6 * width(&label) + 90.0);
    }
    let mut left = MARGIN;
    for column in &mut columns {
        column.left = left;
        left += column.width + column.gap;
    }
    (cards, columns)
}

/// The edges between different drawn elements.
fn edges<'a>(elements: &BTreeMap<u32, Element>, cards: &'a BTreeMap<u32, Card>) -> Vec<(&'a Card, &'a Card, String)> {
    let mut edges = Vec::new();
    for (x, from) in cards {
        let others = elements[x].successors.iter().filter(|&(y, _)| y != x);
        edges.extend(others.filter_map(|(y, roles)| Some((from, cards.get(y)?, list(roles)))));
    }
    edges
}

/// The four points of the edge's curve, and how far along it the label goes. Opposite edges keep apart.
fn curve(from: &Card, to: &Card, columns: &[Column]) -> ([(f64, f64); 4], f64) {
    let Column { left, width, gap, .. } = columns[from.column.min(to.column)];
    let (near, far, half) = (left + width, left + width + gap, left + width + gap / 2.0);
    let (start, end) = (from.middle(), to.middle());
    if from.column < to.column {
        ([(near, start - 8.0), (half, start - 8.0), (half, end - 8.0), (far, end - 8.0)], 0.65)
    } else if from.column > to.column {
        ([(far, start + 8.0), (half, start + 8.0), (half, end + 8.0), (near, end + 8.0)], 0.35)
    } else {
        let distance = (end - start).abs();
        let bulge = near + gap * (0.4 + 0.5 * distance / (distance + 300.0));
        ([(near, start + 12.0), (bulge, start + 12.0), (bulge, end), (near, end)], 0.35)
    }
}

/// A self-contained picture. Of a model with more than 200 elements it shows those nearest the root, and says so.
pub fn model_to_svg(terms: &Terms, model: &Interpretation) -> String {
    let elements = describe(terms, model);
    let (cards, columns) = lay_out(&elements, model.root);
    let (mut shapes, mut labels) = (String::new(), String::new());
    for (from, to, label) in edges(&elements, &cards) {
        let (points, t) = curve(from, to, &columns);
        let [start, first, second, end] = points.map(|(x, y)| format!("{x:.0} {y:.0}"));
        shapes += &format!("<path class=\"edge\" d=\"M{start}C{first} {second} {end}\"/>\n");
        let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        let (x, y) = points.iter().zip(weights).fold((0.0, 4.0), |(x, y), (p, w)| (x + p.0 * w, y + p.1 * w));
        for class in ["role halo", "role"] {
            labels += &format!("<text class=\"{class}\" x=\"{x:.0}\" y=\"{y:.0}\">{}</text>\n", escape(&label));
        }
    }
    for (&x, Card { lines, column, top, height }) in &cards {
        let (Column { left, width, .. }, class) = (&columns[*column], if x == model.root { "root" } else { "element" });
        shapes += &format!(
            "<rect class=\"{class}\" x=\"{left:.0}\" y=\"{top:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" rx=\"6\"/>\n"
        );
        for (i, line) in lines.iter().enumerate() {
            let (class, y) = (if i == 0 { " class=\"title\"" } else { "" }, top + PADDING + 12.0 + i as f64 * LINE);
            labels += &format!("<text{class} x=\"{:.0}\" y=\"{y:.0}\">{}</text>\n", left + PADDING, escape(line));
        }
    }
    let mut right = columns.iter().map(|column| column.left + column.width + column.gap).fold(0.0, f64::max);
    let mut bottom = columns.iter().map(|column| column.bottom).fold(0.0, f64::max) + MARGIN;
    if cards.len() < elements.len() {
        let note = format!("Only {} of the {} elements are shown.", cards.len(), elements.len());
        labels += &format!("<text x=\"{MARGIN}\" y=\"{:.0}\">{note}</text>\n", bottom + LINE);
        (right, bottom) = (right.max(width(&note) + 2.0 * MARGIN), bottom + LINE + MARGIN);
    }
    let size = format!("width=\"{right:.0}\" height=\"{bottom:.0}\" viewBox=\"0 0 {right:.0} {bottom:.0}\"");
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n{STYLE}{shapes}{labels}</svg>\n")
}
