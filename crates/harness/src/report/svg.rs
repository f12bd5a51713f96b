//! Axes, lines and a legend, as SVG that stands alone or inside a page.

use super::table::markup;

const LEFT: f64 = 58.0;
const TOP: f64 = 32.0;
const WIDTH: f64 = 380.0;
const HEIGHT: f64 = 280.0;
/// Okabe and Ito's colours, which colour-blind readers can tell apart, and a grey for their yellow.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const DASHES: [&str; 3] = ["none", "7 3", "9 3 2 3"];

#[derive(Clone, Copy)]
pub(super) enum Scale {
    /// From 0 to this count.
    Linear(usize),
    /// Between these times.
    Logarithmic(f64, f64),
}

impl Scale {
    /// Where a value is along the axis, from 0 to 1.
    fn fraction(self, value: f64) -> f64 {
        match self {
            Self::Linear(most) => value / most.max(1) as f64,
            Self::Logarithmic(low, high) => (value.max(low) / low).ln() / (high / low).ln(),
        }
    }

    fn ticks(self) -> Vec<f64> {
        match self {
            Self::Linear(most) => {
                let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
                let step = steps.find(|step| most / step < 8).unwrap_or(1);
                (0..=most).step_by(step).map(|tick| tick as f64).collect()
            }
            Self::Logarithmic(low, high) => {
                let powers = (-6..12).filter_map(|power| format!("1e{power}").parse().ok());
                powers.filter(|tick| (low..=high).contains(tick)).collect()
            }
        }
    }
}

pub(super) struct Chart {
    x: Scale,
    y: Scale,
    title: String,
    body: String,
    legend: Vec<usize>,
}

impl Chart {
    pub fn new(title: &str, (x, x_label): (Scale, &str), (y, y_label): (Scale, &str)) -> Self {
        let mut chart = Self { x, y, title: markup(title), body: String::new(), legend: Vec::new() };
        let (bottom, centre, middle) = (TOP + HEIGHT, LEFT + WIDTH / 2.0, TOP + HEIGHT / 2.0);
        for tick in x.ticks() {
            let at = chart.place((tick, 0.0)).0;
            chart.add(format!(r##"<path d="M{at:.1} {TOP}V{bottom}" stroke="#e4e4e4"/>"##));
            chart.add(format!(r#"<text x="{at:.1}" y="{}" text-anchor="middle">{tick}</text>"#, bottom + 16.0));
        }
        for tick in y.ticks() {
            let at = chart.place((0.0, tick)).1;
            chart.add(format!(r##"<path d="M{LEFT} {at:.1}h{WIDTH}" stroke="#e4e4e4"/>"##));
            chart.add(format!(r#"<text x="{}" y="{:.1}" text-anchor="end">{tick}</text>"#, LEFT - 6.0, at + 4.0));
        }
        let (x_label, y_label, title) = (markup(x_label), markup(y_label), markup(title));
        chart.add(format!(
            r##"<rect class="frame" x="{LEFT}" y="{TOP}" width="{WIDTH}" height="{HEIGHT}" fill="none" stroke="#555"/>
<text x="{LEFT}" y="20" font-size="14" font-weight="bold">{title}</text>
<text class="x" x="{centre}" y="{}" text-anchor="middle">{x_label}</text>
<text class="y" transform="translate(14 {middle}) rotate(-90)" text-anchor="middle">{y_label}</text>"##,
            bottom + 34.0
        ));
        chart
    }

    pub fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (LEFT + WIDTH * self.x.fraction(x), TOP + HEIGHT * (1.0 - self.y.fraction(y)))
    }

    pub fn add(&mut self, element: String) {
        self.body += &element;
        self.body.push('\n');
    }

    /// A line and its entry in the legend. A solver's position gives it the same look in every plot.
    pub fn line(&mut self, name: &str, solver: Option<usize>, points: &[(f64, f64)]) {
        let look = |solver: usize| (COLOURS[solver % COLOURS.len()], DASHES[solver / COLOURS.len() % DASHES.len()]);
        let (colour, dashes) = solver.map_or(("#000000", "2 3"), look);
        let stroke = format!(r#"fill="none" stroke="{colour}" stroke-width="1.8" stroke-dasharray="{dashes}""#);
        let mut places = Vec::from_iter(points.iter().map(|&point| self.place(point)));
        let last = places.last().copied();
        places.dedup_by(|next, kept| (next.0 - kept.0).hypot(next.1 - kept.1) < 1.0);
        let path = Vec::from_iter(places.iter().chain(&last).map(|(x, y)| format!("{x:.1},{y:.1}"))).join(" ");
        let label = markup(name);
        self.add(format!(r#"<polyline points="{path}" {stroke}><title>{label}</title></polyline>"#));
        if let Some((x, y)) = last {
            self.add(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.6" fill="{colour}"/>"#));
        }
        let (x, y) = (LEFT + WIDTH + 12.0, TOP + 8.0 + 17.0 * self.legend.len() as f64);
        self.add(format!(r#"<path d="M{x} {y}h24" {stroke}/><text x="{}" y="{}">{label}</text>"#, x + 30.0, y + 4.0));
        self.legend.push(name.chars().count());
    }

    pub fn finish(self) -> String {
        let width = LEFT + WIDTH + self.legend.iter().max().map_or(24.0, |&letters| 50.0 + 7.0 * letters as f64);
        let height = (TOP + HEIGHT + 44.0).max(TOP + 8.0 + 17.0 * self.legend.len() as f64);
        let Self { title, body, .. } = self;
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{title}" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
{body}</svg>
"##
        )
    }
}
