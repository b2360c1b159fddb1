//! The rules of `docs/architecture.md` on which file may use which.

mod source;

use std::collections::BTreeSet;

use source::{Graph, Source};

/// The modules in the table of layers, lowest first.
fn layers() -> Vec<&'static str> {
    let text = include_str!("../../docs/architecture.md");
    let table = text.lines().skip_while(|line| *line != "| Module | Job |");
    let mut layers = Vec::new();
    for row in table.skip(2) {
        match row.split('`').nth(1) {
            Some(name) => layers.push(name),
            None => break,
        }
    }
    layers
}

fn layer_of(module: &str) -> &str {
    module.split("::").next().unwrap()
}

fn command_of(module: &str) -> Option<&str> {
    module.strip_prefix("cli::commands::")?.split("::").next()
}

/// The modules that use themselves by way of others.
fn in_circles(graph: &Graph) -> Vec<&str> {
    let mut found = Vec::new();
    for (start, used) in graph {
        let mut reached = BTreeSet::new();
        let mut waiting: Vec<&String> = used.iter().collect();
        while let Some(module) = waiting.pop() {
            if reached.insert(module) {
                waiting.extend(&graph[module]);
            }
        }
        if reached.contains(start) {
            found.push(start.as_str());
        }
    }
    found
}

#[test]
fn each_module_uses_only_lower_layers() {
    let graph = Source::of_kmb().graph();
    let layers = layers();
    let in_source: BTreeSet<&str> = graph.keys().map(|module| layer_of(module)).collect();
    assert_eq!(in_source, layers.iter().copied().collect());

    let height = |module| layers.iter().position(|layer| *layer == layer_of(module));
    for (module, used) in &graph {
        for other in used {
            assert!(height(other) <= height(module), "{module} uses {other}");
        }
    }
}

#[test]
fn no_command_uses_another() {
    let graph = Source::of_kmb().graph();
    assert!(graph["cli::commands::write"].contains("cli::steps::guarded"));
    for (module, used) in &graph {
        for other in used {
            if let (Some(user), Some(command)) = (command_of(module), command_of(other)) {
                assert_eq!(user, command, "move what they share to cli::steps");
            }
        }
    }
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    assert_eq!(in_circles(&Source::of_kmb().graph()), [""; 0]);
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let mut source = Source::default();
    source.add("a", "mod one;\npub use one::{One, make as build};");
    source.add("a::one", "use crate::{b, c::Other};\nstruct One(b::Two);");
    source.add("b", "struct Two;\nfn two() { crate::a::build() }");
    source.add("c", "use super::a::One;\nstruct Other(One);");
    assert_eq!(in_circles(&source.graph()), ["a::one", "b"]);
}
