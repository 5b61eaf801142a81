//! What a linked project says: its units, and what they assume together.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};
use tycert_schema::*;

use super::statement::{Effort, Line, Marked, counted, indented};
use crate::cli::review::{About, Caveat, Review};
use crate::explain::link::unit_name;
use crate::kernel::link::{Supply, Units};
use crate::show::linked::Assumed;
use crate::show::{Listing, Notation, Printer, Row, Style, names};
use crate::{Linked, Verdict};

/// What is kept of an accepted certificate, beside what the linker keeps.
pub(super) struct Checked {
    file: String,
    unit: Option<Name>,
    effort: Effort,
    caveats: Vec<Caveat>,
}

impl Checked {
    pub fn new(file: String, verdict: &Verdict, caveats: Vec<Caveat>) -> Self {
        let unit = verdict.certificate().unit.as_ref().map(|unit| unit.name.clone());
        Self { file, unit, effort: Effort::of(verdict), caveats }
    }

    pub fn json(&self) -> Value {
        let mut entry = self.effort.json();
        (entry["file"], entry["unit"]) = (json!(self.file), json!(self.unit));
        entry["verdict"] = json!("valid");
        entry["caveats"] = Value::from_iter(self.caveats.iter().map(Caveat::json));
        entry
    }
}

/// What an assumption is about. They are listed in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Subject<'a> {
    Library,
    Format,
    Given,
    Missing(&'a str),
    /// The unit in this place alone assumes it, as it does an `external`.
    Own(usize),
}

pub(super) struct Summary<'a> {
    units: &'a Units,
    /// In the same order.
    checked: Vec<Checked>,
    assumed: BTreeMap<Subject<'a>, Vec<(Row, Marked<Line>)>>,
    certificate: &'a Certificate,
    /// Those that the assumptions write by name.
    module_types: Vec<Line>,
    caveats: Vec<Caveat>,
}

impl<'a> Summary<'a> {
    pub fn of(linked: &'a Linked, checked: Vec<Checked>, all: &'a Assumed, review: Review) -> Self {
        let (c, Review { marks, mut caveats }) = (&all.certificate, review);
        // A mark on any other row, such as an exception of a functor's result, must be seen too.
        let open = FxHashSet::from_iter(all.rows.iter().map(|it| it.1));
        let others = marks.iter().map(|it| it.0).filter(|row| !open.contains(row));
        let mut rows = Vec::from_iter(all.rows.iter().copied().chain(others.map(|row| (0, row))));
        rows.sort_by_key(|&(_, row)| (sort(row), row.source(c).0));

        let (marks, listing) =
            (FxHashMap::from_iter(marks), Listing::of(c, rows.iter().map(|it| it.1)));
        let (assumed, module_types) =
            Printer::new(c, Notation::Ocaml).verdict(&listing, |printer| {
                let mut assumed = BTreeMap::<_, Vec<_>>::new();
                for &(unit, row) in &rows {
                    let line = Marked(Line(printer.listed(row)), marks.get(&row).cloned());
                    assumed.entry(subject(row.source(c).1, unit)).or_default().push((row, line));
                }
                (assumed, listing.module_types().map(|row| Line(printer.listed(row))).collect())
            });

        for Checked { file, .. } in checked.iter().filter(|it| it.unit.is_none()) {
            let text = format!(
                "{file} names no unit, so it proves nothing for the others: \
                make it with `tycert infer DIR -o OUT`, or with -I"
            );
            caveats.push(Caveat { about: About::Unchecked, text });
        }
        Self { units: linked.units(), checked, assumed, certificate: c, module_types, caveats }
    }

    fn missing(&self) -> impl Iterator<Item = &str> {
        self.assumed
            .keys()
            .filter_map(|it| if let Subject::Missing(unit) = it { Some(*unit) } else { None })
    }

    /// Each certificate's own, with its file, and then those of the whole.
    fn caveats(&self) -> impl Iterator<Item = (Option<&str>, &Caveat)> {
        let of_files =
            self.checked.iter().flat_map(|it| it.caveats.iter().map(|c| (Some(&*it.file), c)));
        of_files.chain(self.caveats.iter().map(|caveat| (None, caveat)))
    }

    /// The fields that `check --json` has for a linked project.
    pub fn json(&self) -> Value {
        let (all, c) = (&self.units.all, self.certificate);
        let certificates = self.checked.iter().zip(all).map(|(checked, unit)| {
            let mut entry = checked.json();
            entry["imports_from"] =
                unit.imports_from().into_iter().map(|n| json!(all[n].name)).collect();
            entry
        });
        let assumptions = self.assumed.iter().flat_map(|(subject, lines)| {
            let (about, unit, file) = match *subject {
                Subject::Library => ("library", None, None),
                Subject::Format => ("format", None, None),
                Subject::Given => ("given", None, None),
                Subject::Missing(unit) => ("unit", Some(unit), None),
                Subject::Own(n) => ("own", all[n].name.as_deref(), Some(&all[n].file)),
            };
            lines.iter().map(move |(row, Marked(Line(line), mark))| {
                json!({
                    "about": about,
                    "unit": unit,
                    "file": file,
                    "sort": SORTS[sort(*row)],
                    "name": row.source(c).0,
                    "line": line.as_str(),
                    "mark": mark,
                })
            })
        });
        json!({
            "calculus": c.calculus,
            "certificates": Value::from_iter(certificates),
            "missing": Value::from_iter(self.missing()),
            "assumptions": Value::from_iter(assumptions),
            "module_types": Value::from_iter(self.module_types.iter().map(|it| it.0.as_str())),
            "caveats": Value::from_iter(self.caveats.iter().map(Caveat::json)),
            "faults": [],
        })
    }

    /// `Util (out/util.tyc): 1 type, 2 values`
    fn unit(&self, n: usize) -> String {
        let (unit, mut counts) = (&self.units.all[n], [0; 3]);
        for (_, supply) in &unit.offers {
            counts[match supply {
                Supply::Type(..) => 0,
                Supply::Exception(_) => 1,
                Supply::Value(_) => 2,
            }] += 1;
        }
        let offers = counts.into_iter().zip(SORTS).filter(|it| it.0 > 0);
        let offers = Vec::from_iter(offers.map(|(count, noun)| counted(count, noun))).join(", ");
        let offers = if offers.is_empty() { "nothing" } else { &offers };
        match unit.name {
            Some(_) => format!("{} ({}) offers {offers}", unit_name(self.units, n), unit.file),
            None => format!("{} offers {offers}", unit.file),
        }
    }
}

const SORTS: [&str; 3] = ["type", "exception", "value"];

/// Its place in [`SORTS`].
fn sort(row: Row) -> usize {
    match row {
        Row::Declaration(_) => 0,
        Row::Exception(_) => 1,
        Row::Assumption(_) => 2,
    }
}

fn subject(origin: &Origin, unit: usize) -> Subject<'_> {
    match origin {
        Origin::Prelude => Subject::Library,
        Origin::Format(_) => Subject::Format,
        Origin::Given => Subject::Given,
        Origin::Unit(name) => Subject::Missing(name),
        _ => Subject::Own(unit),
    }
}

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = |unit| names::identifier(Style::Constant, unit).to_string();
        let missing = BTreeSet::from_iter(self.missing().map(name));
        write!(f, "{} linked", counted(self.checked.len(), "unit"))?;
        if !missing.is_empty() {
            write!(f, " and {} assumed", missing.len())?;
        }
        let efforts = Vec::from_iter(self.checked.iter().map(|it| &it.effort));
        let warnings = self.caveats().filter(|it| it.1.is_warning()).count();
        writeln!(f, ", {}", Effort::headline(&efforts, warnings))?;

        writeln!(f, "proved:")?;
        indented(f, (0..self.checked.len()).map(|n| self.unit(n)))?;
        if self.assumed.is_empty() {
            writeln!(f, "assumed: nothing")?;
        }
        for (subject, lines) in &self.assumed {
            match *subject {
                Subject::Library => writeln!(f, "assumed of the library:"),
                Subject::Format => writeln!(f, "assumed of format strings:"),
                Subject::Given => writeln!(f, "assumed as given:"),
                Subject::Missing(unit) => {
                    writeln!(f, "assumed of {}, which has no certificate here:", name(unit))
                }
                Subject::Own(n) => writeln!(f, "assumed by {}:", unit_name(self.units, n)),
            }?;
            indented(f, lines.iter().map(|it| &it.1))?;
        }
        if !self.module_types.is_empty() {
            writeln!(f, "where:")?;
            indented(f, &self.module_types)?;
        }
        self.caveats().try_for_each(|(file, caveat)| caveat.write(f, file))
    }
}
