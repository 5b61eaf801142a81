//! The page of a project: each unit, with a link to its own page and the schemes that it assumes.

use std::fmt::Write;

use super::units::{Import, Imports, Unit};
use crate::render::formats::{html, markup};
use crate::render::tree::{Style, Text};

/// `pages` has the address of each certificate's page, or is empty.
pub fn page(title: &Text, failure: Option<&str>, units: &[Unit], pages: &[String]) -> Vec<u8> {
    let escaped = |text: &Text| markup(text.as_str());
    let mut body = format!("<h1>{}</h1>\n", escaped(title));
    for (n, line) in failure.into_iter().flat_map(str::lines).enumerate() {
        let lead = if n == 0 { "<strong>No proof:</strong> " } else { "" };
        let _ = writeln!(
            body,
            "<p role=\"alert\">{lead}{}</p>",
            escaped(&Text::of(Style::Prose, line))
        );
    }
    let link = |n: usize| format!("<a href=\"#unit-{n}\">{}</a>", escaped(&units[n].name));
    let mut users = vec![Vec::new(); units.len()];
    for (n, unit) in units.iter().enumerate() {
        unit.imports.iter().for_each(|it| users[it.from].push(link(n)));
    }
    for (n, (unit, users)) in units.iter().zip(users).enumerate() {
        let name = match unit.certificate.and_then(|n| pages.get(n)) {
            Some(address) => format!("<a href=\"{}\">{}</a>", markup(address), escaped(&unit.name)),
            None => escaped(&unit.name),
        };
        let _ = writeln!(
            body,
            "<section id=\"unit-{n}\"><h2>{name}</h2> <span{}>{}</span>",
            if unit.is_at_fault { " class=\"fails\"" } else { "" },
            escaped(&unit.summary)
        );
        for Imports { from, names } in &unit.imports {
            let brief = escaped(&super::listed(names, super::NAMES));
            let _ = writeln!(body, "<details><summary>from {}: {brief}</summary>", link(*from));
            for Import { name, scheme } in names {
                let scheme =
                    scheme.as_ref().map(|it| format!(" : {}", escaped(it))).unwrap_or_default();
                let _ = writeln!(body, "<p>{}{scheme}</p>", escaped(name));
            }
            body += "</details>\n";
        }
        if !users.is_empty() {
            let _ = writeln!(body, "<p class=\"users\">used by {}</p>", users.join(", "));
        }
        body += "</section>\n";
    }
    html::document(title, include_str!("index.css"), &body)
}
