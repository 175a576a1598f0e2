//! Orders of aspects as Mermaid and Graphviz diagrams. An arrow leads from outer to inner.

use std::collections::BTreeMap;
use std::io::{self, Write};

use aspectlint_indexer::{Graph, Location};
use aspectlint_lints::wording;
use aspectlint_resolver::{Decision, Order, Step};

use super::escape;

/// One box of a diagram.
pub(crate) struct Panel<'a> {
    pub(crate) title: String,
    pub(crate) order: &'a Order,
}

pub(crate) struct Arrow {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) kind: ArrowKind,
    pub(crate) label: String,
    /// Where its constraint is written.
    pub(crate) source: Option<Location>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ArrowKind {
    Constraint,
    Loop,
    /// No constraint, only Metalama's way to break a tie.
    TieBreak,
}

pub(crate) fn write_mermaid(
    output: &mut impl Write,
    graph: &Graph,
    panels: &[Panel<'_>],
) -> io::Result<()> {
    writeln!(output, "flowchart TD")?;
    let mut kinds = Vec::new();
    for (panel, Panel { title, order }) in panels.iter().enumerate() {
        writeln!(output, "  subgraph p{panel}[\"{}\"]", mermaid_text(title))?;
        for (index, step) in order.steps.iter().enumerate() {
            writeln!(
                output,
                "    p{panel}s{index}[\"{}\"]",
                mermaid_text(&step_name(graph, step))
            )?;
        }
        for Arrow { from, to, kind, label, .. } in arrows(graph, order) {
            let line = match kind {
                ArrowKind::Constraint => "-->",
                ArrowKind::Loop => "==>",
                ArrowKind::TieBreak => "-.->",
            };
            writeln!(
                output,
                "    p{panel}s{from} {line}|\"{}\"| p{panel}s{to}",
                mermaid_text(&label)
            )?;
            kinds.push(kind);
        }
        writeln!(output, "  end")?;
    }
    let mut loops = kinds.iter().enumerate().filter(|it| *it.1 == ArrowKind::Loop);
    loops.try_for_each(|(number, _)| writeln!(output, "  linkStyle {number} stroke:red"))
}

pub(crate) fn write_dot(
    output: &mut impl Write,
    graph: &Graph,
    panels: &[Panel<'_>],
) -> io::Result<()> {
    writeln!(output, "digraph order {{\n  node [shape=box];")?;
    for (panel, Panel { title, order }) in panels.iter().enumerate() {
        writeln!(output, "  subgraph cluster_{panel} {{\n    label=\"{}\";", dot_text(title))?;
        for (index, step) in order.steps.iter().enumerate() {
            writeln!(
                output,
                "    p{panel}s{index} [label=\"{}\"];",
                dot_text(&step_name(graph, step))
            )?;
        }
        for Arrow { from, to, kind, label, .. } in arrows(graph, order) {
            let style = match kind {
                ArrowKind::Constraint => "",
                ArrowKind::Loop => ", color=red, penwidth=2",
                ArrowKind::TieBreak => ", style=dashed",
            };
            let label = dot_text(&label);
            writeln!(output, "    p{panel}s{from} -> p{panel}s{to} [label=\"{label}\"{style}];")?;
        }
        writeln!(output, "  }}")?;
    }
    writeln!(output, "}}")
}

/// The full name, since that is what breaks ties: `Shop.Notify:Late`.
pub(crate) fn step_name(graph: &Graph, step: &Step) -> String {
    aspectlint_lints::wording::with_layer(&graph.full_name(step.class), step)
}

pub(crate) fn arrows(graph: &Graph, order: &Order) -> Vec<Arrow> {
    let mut arrows = BTreeMap::new();
    for constraint in &order.constraints {
        let (from, to) = (constraint.outer, constraint.inner);
        let is_loop = order
            .cycles
            .iter()
            .any(|it| [from, to].iter().all(|step| it.steps.binary_search(step).is_ok()));
        arrows.entry((from, to)).or_insert_with(|| {
            let place = wording::place(graph, constraint.cause.location());
            let (kind, label) = match is_loop {
                true => (ArrowKind::Loop, format!("loop: {place}")),
                false => (ArrowKind::Constraint, place),
            };
            Arrow { from, to, kind, label, source: Some(constraint.cause.location()) }
        });
    }
    // With a loop there is no order, and so no tie to break.
    for to in (1..order.steps.len()).filter(|_| order.cycles.is_empty()) {
        let label = match order.decision(to - 1) {
            Decision::Rank => "rank only",
            Decision::Spelling => "spelling only",
            Decision::Constraint(_) | Decision::Undefined => continue,
        };
        let arrow = Arrow {
            from: to - 1,
            to,
            kind: ArrowKind::TieBreak,
            label: label.to_owned(),
            source: None,
        };
        arrows.insert((to - 1, to), arrow);
    }
    arrows.into_values().collect()
}

/// Mermaid reads HTML and Markdown in labels, so all but plain characters become entities.
fn mermaid_text(text: &str) -> String {
    let encode = |letter: char| match letter {
        _ if letter.is_alphanumeric() || " .,:/+-()".contains(letter) => letter.to_string(),
        _ => format!("#{};", u32::from(letter)),
    };
    escape(text).chars().map(encode).collect()
}

fn dot_text(text: &str) -> String {
    escape(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
