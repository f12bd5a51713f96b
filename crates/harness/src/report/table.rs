//! A table in each format. Whatever a cell holds, it stays text.

pub(crate) struct Table {
    /// The stem of its files.
    pub name: &'static str,
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many columns, from the left, hold words and not numbers.
    pub text_columns: usize,
    /// The row that sums up those above it.
    pub total: Option<usize>,
    pub note: String,
}

impl Table {
    pub fn new<'a>(name: &'static str, title: &str, columns: impl IntoIterator<Item = &'a str>) -> Self {
        let (title, columns) = (title.into(), columns.into_iter().map(String::from).collect());
        Self { name, title, columns, rows: Vec::new(), text_columns: 1, total: None, note: String::new() }
    }

    /// The header and the rows, each cell on one line and escaped.
    fn cells(&self, escape: impl Fn(char, &mut String)) -> Vec<Vec<String>> {
        let cell = |cell: &String| {
            let mut text = String::new();
            cell.chars().for_each(|c| escape(if c.is_control() { ' ' } else { c }, &mut text));
            text
        };
        [&self.columns].into_iter().chain(&self.rows).map(|row| row.iter().map(cell).collect()).collect()
    }

    pub fn text(&self) -> String {
        let rows = self.cells(|c, text| text.push(c));
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(100);
        let widths = Vec::from_iter((0..self.columns.len()).map(width));
        let mut lines = Vec::from_iter((!self.title.is_empty()).then(|| self.title.clone()));
        for row in &rows {
            let padded = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
                if column < self.text_columns { format!("{cell:width$}") } else { format!("{cell:>width$}") }
            });
            lines.push(Vec::from_iter(padded).join("  ").trim_end().into());
        }
        lines.extend(self.note.lines().map(String::from));
        lines.join("\n") + "\n"
    }

    /// A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe, as does one that
    /// starts with an apostrophe.
    pub fn csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in [&self.columns].into_iter().chain(&self.rows) {
            let guarded = row.iter().map(|cell| match cell.trim_start().starts_with(['=', '+', '-', '@', '\'']) {
                true => format!("'{cell}"),
                false => cell.clone(),
            });
            writer.write_record(guarded).expect("rows are as long as the header");
        }
        String::from_utf8_lossy(&writer.into_inner().expect("memory takes every write")).into_owned()
    }

    pub fn markdown(&self) -> String {
        let mut rows = self.cells(|c, text| match c {
            '<' | '>' | '&' => *text += &markup(&c.to_string()),
            '\\' | '|' | '`' | '*' | '[' | ']' | '~' | '$' => text.extend(['\\', c]),
            // Inside a word it is no markup.
            '_' if !text.ends_with(char::is_alphanumeric) => *text += "\\_",
            _ => text.push(c),
        });
        let rule = (0..self.columns.len()).map(|column| if column < self.text_columns { "---" } else { "---:" });
        rows.insert(1, rule.map(String::from).collect());
        let mut text = String::from_iter(rows.iter().map(|row| format!("| {} |\n", row.join(" | "))));
        text.extend((!self.note.is_empty()).then(|| format!("\n{}\n", self.note)));
        text
    }

    /// A `tabular` that needs no package.
    pub fn latex(&self) -> String {
        let rows = self.cells(|c, text| match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => text.extend(['\\', c]),
            '\\' => *text += r"\textbackslash{}",
            '~' => *text += r"\textasciitilde{}",
            '^' => *text += r"\textasciicircum{}",
            '<' => *text += r"\textless{}",
            '>' => *text += r"\textgreater{}",
            '|' => *text += r"\textbar{}",
            // At the start of a row, these would belong to the `\\` before it.
            '[' | '*' => text.extend(['{', c, '}']),
            '-' if text.ends_with('-') => *text += "{}-",
            _ => text.push(c),
        });
        let alignment = (0..self.columns.len()).map(|column| if column < self.text_columns { 'l' } else { 'r' });
        let mut text = format!("% {}\n\\begin{{tabular}}{{{}}}\n", self.title, String::from_iter(alignment));
        for (number, row) in rows.iter().enumerate() {
            if number < 2 || self.total == Some(number - 1) {
                text += "\\hline\n";
            }
            text += &format!("{} \\\\\n", row.join(" & "));
        }
        text + "\\hline\n\\end{tabular}\n"
    }

    /// `link` may give a cell, by row and column, the attributes of a button.
    pub fn html(&self, link: &dyn Fn(usize, usize) -> Option<String>) -> String {
        let class = |column: usize| if column < self.text_columns { "" } else { " class=\"number\"" };
        let mut text =
            format!("<h2>{}</h2>\n<div class=\"wide\"><table id=\"{}\">\n<tr>", markup(&self.title), self.name);
        for (column, name) in self.columns.iter().enumerate() {
            text += &format!("<th{}>{}</th>", class(column), markup(name));
        }
        for (number, row) in self.rows.iter().enumerate() {
            text += if self.total == Some(number) { "</tr>\n<tr class=\"total\">" } else { "</tr>\n<tr>" };
            for (column, cell) in row.iter().map(|cell| markup(cell)).enumerate() {
                let cell = link(number, column).map(|link| format!("<button {link}>{cell}</button>")).unwrap_or(cell);
                text += &format!("<td{}>{cell}</td>", class(column));
            }
        }
        text + &format!("</tr>\n</table></div>\n<p class=\"note\">{}</p>\n", markup(&self.note))
    }
}

/// Text as it must be written in HTML and SVG.
pub(super) fn markup(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::Table;

    #[test]
    fn names_stay_text_in_every_format() {
        let mut table = Table::new("t", "Title", ["name", "n"]);
        table.rows.push(vec!["=A1|<b>_x_\\input{y}\n\u{1b}".into(), "1".into()]);
        assert!(table.csv().contains("\"'=A1|<b>"));
        assert!(table.markdown().contains(r"| =A1\|&lt;b&gt;\_x_\\input{y}   | 1 |"));
        assert!(table.latex().contains(r"=A1\textbar{}\textless{}b\textgreater{}\_x\_\textbackslash{}input\{y\}"));
        assert!(table.html(&|_, _| None).contains("<td>=A1|&lt;b&gt;"));
        assert_eq!(table.text().lines().count(), 3);
        assert!(!table.text().contains('\u{1b}'));
    }
}
