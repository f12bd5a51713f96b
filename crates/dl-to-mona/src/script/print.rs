//! Formulas as text: on one line where they fit, and otherwise an operand a line.

use super::formula::{Formula, Node, Shape};

const WIDTH: usize = 110;
/// Indentation stops growing here, or deep formulas would take quadratic space.
const MAX_INDENT: usize = 12;

enum Task {
    /// A formula, its indentation, and whether a compound one needs brackets.
    Formula(Formula, usize, bool),
    Text(&'static str),
    /// A new line with this indentation, or else a space.
    Gap(Option<usize>),
}

fn new_line(out: &mut String, indent: usize) {
    out.push('\n');
    out.extend(std::iter::repeat_n("  ", indent.min(MAX_INDENT)));
}

fn column(out: &str) -> usize {
    out.bytes().rev().take_while(|&byte| byte != b'\n').count()
}

/// Names with commas between them, filling the lines.
pub(super) fn list(out: &mut String, names: &[String], indent: usize) {
    let mut used = column(out);
    for (position, name) in names.iter().enumerate() {
        if position > 0 && used + name.len() > WIDTH {
            out.push(',');
            new_line(out, indent);
            used = column(out);
        } else if position > 0 {
            out.push_str(", ");
        }
        out.push_str(name);
        used += name.len() + 2;
    }
}

/// With an indentation, the formula continues a declaration.
pub(super) fn formula(out: &mut String, nodes: &[Node], root: Formula, indent: usize) {
    let mut tasks = vec![Task::Formula(root, indent, false)];
    if indent > 0 {
        let length = nodes.get(root.0).map_or(0, |node| node.cost.length);
        tasks.push(Task::Gap((column(out).saturating_add(length) > WIDTH).then_some(indent)));
    }
    while let Some(task) = tasks.pop() {
        match task {
            Task::Text(text) => out.push_str(text),
            Task::Gap(None) => out.push(' '),
            Task::Gap(Some(indent)) => new_line(out, indent),
            Task::Formula(Formula::TRUE, ..) => out.push_str("true"),
            Task::Formula(Formula::FALSE, ..) => out.push_str("false"),
            Task::Formula(formula, indent, bracketed) => open(out, &mut tasks, &nodes[formula.0], indent, bracketed),
        }
    }
}

/// Writes the start of a node, and leaves the rest as tasks.
fn open(out: &mut String, tasks: &mut Vec<Task>, node: &Node, mut indent: usize, bracketed: bool) {
    if bracketed && matches!(node.shape, Shape::Infix(..) | Shape::Quantified(..)) {
        out.push('(');
        tasks.push(Task::Text(")"));
        indent += 1;
    }
    let broken = (node.cost.length > WIDTH - 2 * indent.min(MAX_INDENT)).then_some(indent);
    match &node.shape {
        Shape::Atom(text) => out.push_str(text),
        Shape::Call(name, arguments) => {
            out.extend([name, "("]);
            list(out, arguments, indent + 2);
            out.push(')');
        }
        &Shape::Not(inner) => {
            out.push('~');
            tasks.push(Task::Formula(inner, indent, true));
        }
        Shape::Infix(connective, operands) => {
            for (position, &operand) in operands.iter().enumerate().rev() {
                tasks.push(Task::Formula(operand, indent, true));
                if position > 0 {
                    tasks.extend([Task::Text(" "), Task::Text(connective), Task::Gap(broken)]);
                }
            }
        }
        Shape::Quantified(quantifier, variables, body) => {
            out.extend([quantifier, " "]);
            list(out, variables, indent + 2);
            out.push(':');
            tasks.extend([Task::Formula(*body, indent, false), Task::Gap(broken)]);
        }
    }
}
