//! Whether the context that a line writes is the Γ and the K that the rules give it.
//!
//! Each entry must be right. Each variable that the derivation binds must be there, unless it is
//! shadowed or a name or `…` stands for it. Assumptions and kinds may be left out.

use tycert_schema::*;

use super::comparison::names;
use super::resolve::UNFOLDING;
use super::steps::Below;
use super::{Variable, Walk};
use crate::grade::reading::{Content, Entry, LineId, Phrase, Unread, WrittenScheme, key};
use crate::grade::types::Sigma;
use crate::show::{Style, Text};

/// Something that a context has or lacks, against the rules.
struct Dispute {
    name: String,
    /// Whether it is the rule below that binds it.
    is_new: bool,
    /// What the rules give, and what is written instead.
    needed: String,
    found: String,
}

impl<'a> Walk<'a> {
    /// The entries of a line's context, each with the line on which it is written.
    pub(super) fn entries(&mut self, line: LineId) -> Vec<(&'a Entry, LineId)> {
        let answer = self.answer;
        let own = answer.judgement(line).into_iter().flat_map(|it| &it.context);
        let mut pending: Vec<_> = own.rev().map(|entry| (entry, line, 0)).collect();
        let mut entries = Vec::new();
        while let Some((entry, site, depth)) = pending.pop().filter(|_| self.types.spend()) {
            let definition =
                if let Entry::Named(name) = entry { answer.definition(name, line) } else { None };
            let Some(definition) = definition else {
                entries.push((entry, site));
                continue;
            };
            let why = match &answer.lines[definition].content {
                _ if depth > answer.lines.len() => {
                    Unread::Wrong("this name is defined by itself".into())
                }
                Ok(Content::Context(inner)) => {
                    self.types.spend_much(UNFOLDING / 10);
                    pending.extend(inner.iter().rev().map(|entry| (entry, definition, depth + 1)));
                    continue;
                }
                Ok(_) => {
                    Unread::Wrong("this is used as a context, whose entries are `x : τ`".into())
                }
                Err(why) => why.clone(),
            };
            self.fault_at(definition, why);
            return vec![(&Entry::Blank, definition)];
        }
        entries
    }

    /// Whether a line leaves something blank that may be a kind.
    pub(super) fn lacks_kinds(&mut self, line: LineId) -> bool {
        let own = self.answer.judgement(line).is_some_and(|it| it.scheme.lacks_kinds());
        own || self.entries(line).iter().any(|(entry, _)| matches!(entry, Entry::Blank))
    }

    /// The scheme that a line's context writes for a variable.
    pub(super) fn written_for(&mut self, line: Option<LineId>, name: &str) -> Option<Sigma> {
        let mut entries = self.entries(line?).into_iter().rev();
        let (scheme, site) = entries.find_map(|(entry, site)| match entry {
            Entry::Variable(Phrase::Name(it), scheme) if it == name => Some((scheme, site)),
            _ => None,
        })?;
        Some(self.aside(|walk| walk.scheme(scheme, site)))
    }

    /// The variables to which a line's context gives a kind, and K none. They have it until
    /// `forget_kinds`.
    pub(super) fn new_kinds(&mut self, line: LineId) -> Vec<TypeAtom> {
        let mut atoms = Vec::new();
        for (entry, site) in self.entries(line) {
            let Entry::Kind(name, kind) = entry else { continue };
            let atom = self.atom(name);
            if !self.types.fixed.contains(&atom) && !self.types.kinds.contains_key(&atom) {
                let kind = self.aside(|walk| walk.kind(kind, site));
                self.types.kinds.insert(atom, kind);
                atoms.push(atom);
            }
        }
        atoms
    }

    pub(super) fn forget_kinds(&mut self, atoms: &[TypeAtom]) {
        atoms.iter().for_each(|atom| _ = self.types.kinds.remove(atom));
    }

    /// Reads a type of another line, whose blanks are no concern of the present one.
    pub(super) fn aside<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let is_in_doubt = self.findings[self.line].is_in_doubt;
        let read = read(self);
        self.findings[self.line].is_in_doubt = is_in_doubt;
        read
    }

    /// The names of a binder's variables in its premise, which may choose new ones in its context.
    pub(super) fn renamed(
        &mut self,
        mut names: Vec<String>,
        premise: Option<LineId>,
    ) -> Vec<String> {
        let entries = premise.map(|line| self.entries(line)).unwrap_or_default();
        let written = entries.into_iter().filter_map(|(entry, _)| match entry {
            Entry::Variable(phrase @ Phrase::Name(name), _) => Some((phrase, name)),
            _ => None,
        });
        let written: Vec<_> = written.collect();
        let Some(first) = written.len().checked_sub(names.len()) else { return names };
        for (n, &(phrase, new)) in written[first..].iter().enumerate() {
            let is_known = names.contains(new)
                || self.variables.iter().any(|it| it.name == *new)
                || self
                    .exercise()
                    .assumptions
                    .rows()
                    .iter()
                    .any(|it| super::comparison::names(phrase, it));
            // The old name is kept if the context has it last, or more often than Γ does.
            let is_old = |(_, it): &&(_, &String)| **it == names[n];
            let outer = self.variables.iter().filter(|it| it.name == names[n]).count();
            let is_kept = written.iter().filter(is_old).count() > outer
                || written[first..].iter().any(|it| is_old(&it));
            if !is_known && !is_kept {
                names[n].clone_from(new);
            }
        }
        names
    }

    /// Judges the context of the present line. That of a pattern need not have Γ.
    pub(super) fn context(&mut self, below: Option<Below>, is_for_a_term: bool) {
        let (entries, mut disputes) = (self.entries(self.line), Vec::new());
        let first_new = below.map_or(0, |below| below.variables);
        let mut is_listed = vec![false; self.variables.len()];
        let mut covered = if is_for_a_term { 0 } else { usize::MAX };
        for &(entry, site) in entries.iter().rev() {
            let dispute = match entry {
                Entry::Variable(phrase, written) => {
                    let is_it = |n: &usize| matches!(phrase, Phrase::Name(it) if *it == self.variables[*n].name);
                    let local = (0..is_listed.len()).filter(is_it).rfind(|&n| !is_listed[n]);
                    local.iter().for_each(|&n| is_listed[n] = true);
                    self.entry(phrase, written, site, local).map(|dispute| Dispute {
                        is_new: local.is_some_and(|n| n >= first_new),
                        ..dispute
                    })
                }
                Entry::Kind(name, written) => {
                    let (atom, kind) = (self.atom(name), self.kind(written, site));
                    self.kind_entry(name, atom, &kind)
                }
                Entry::Named(name) => {
                    let unlisted = is_listed.iter().rposition(|is_listed| !is_listed);
                    covered = covered.max(self.stands_for(name, unlisted.map_or(0, |n| n + 1)));
                    None
                }
                Entry::Rest | Entry::Blank => {
                    self.findings[self.line].is_in_doubt |= matches!(entry, Entry::Blank);
                    covered = usize::MAX;
                    None
                }
            };
            let origin = (site != self.line).then(|| format!("but {}", self.cite(site)));
            disputes.extend(dispute.map(|it| (it, origin)));
        }
        for n in (covered..is_listed.len()).filter(|&n| !is_listed[n]) {
            let Variable { name, scheme, .. } = self.variables[n].clone();
            if name != "_" && self.variables[n + 1..].iter().all(|later| later.name != name) {
                let (needed, found) = (self.typing(&name, &scheme), "lacks it".into());
                disputes.push((Dispute { name, is_new: n >= first_new, needed, found }, None));
            }
        }
        // Whatever the conclusion's context has wrong too is said there.
        let inherited =
            below.map(|below| self.findings[below.line].disputed.clone()).unwrap_or_default();
        for (Dispute { name, is_new, needed, found }, origin) in disputes {
            self.doubt();
            match below {
                Some(below)
                    if is_new && (!inherited.contains(&name) || first_new < is_listed.len()) =>
                {
                    let (rule, line) = (below.rule, self.cite(self.line));
                    let origin = origin.as_deref().unwrap_or("which");
                    let reason =
                        format!("{rule} needs {needed} in the context of {line}, {origin} {found}");
                    self.fault_at(below.line, Unread::Wrong(reason));
                }
                _ if inherited.contains(&name) => {}
                _ => {
                    let origin = origin.as_deref().unwrap_or("but it");
                    self.fault(format!(
                        "the rules give {needed} in this context, {origin} {found}"
                    ));
                }
            }
            self.findings[self.line].disputed.push(name);
        }
    }

    /// How much of Γ a name stands for, which the answer does not define: as much as it had to where
    /// it was first used.
    fn stands_for(&mut self, name: &str, needed: usize) -> usize {
        let key = key(name);
        let known = self.undefined.iter().find(|(it, _)| *it == key).map(|&(_, count)| count);
        known.unwrap_or_else(|| {
            let count = if key.starts_with('K') { 0 } else { needed };
            self.undefined.push((key, count));
            count
        })
    }

    fn typing(&mut self, name: &str, scheme: &Sigma) -> String {
        let name = name.split('/').next().filter(|it| !it.is_empty()).unwrap_or(name);
        format!("`{} : {}", crate::show::name(name), &self.types.show_scheme(scheme)[1..])
    }

    fn entry(
        &mut self,
        phrase: &Phrase,
        written: &WrittenScheme,
        site: LineId,
        local: Option<usize>,
    ) -> Option<Dispute> {
        let found = self.scheme(written, site);
        let local = local.map(|n| self.variables[n].clone());
        let assumed =
            self.exercise().assumptions.rows().iter().rev().filter(|it| names(phrase, it));
        let schemes: Vec<_> = match &local {
            Some(variable) if variable.is_in_doubt => {
                self.doubt();
                return None;
            }
            Some(variable) => vec![variable.scheme.clone()],
            None => assumed.map(|it| self.types.sigma(it.scheme)).collect(),
        };
        let is_blank = found.body == self.types.hole || written.lacks_kinds();
        if schemes.iter().any(|scheme| is_blank || self.types.same_scheme(scheme, &found)) {
            return None;
        }
        let name = if let Phrase::Name(name) = phrase { name.clone() } else { "the format".into() };
        let needed = match schemes.first() {
            Some(scheme) => self.typing(&name, scheme),
            None => format!("no {}", self.types.quote(&Text::of(Style::Code, &name))),
        };
        let is_bolder = |it: &Variable| found.kinds.len() > it.scheme.kinds.len();
        let excuse = local.filter(is_bolder).and_then(|it| it.excuse).map(|why| format!(": {why}"));
        let found = format!("has {}{}", self.typing(&name, &found), excuse.unwrap_or_default());
        Some(Dispute { name, is_new: false, needed, found })
    }

    fn kind_entry(&mut self, name: &str, atom: TypeAtom, found: &Kind) -> Option<Dispute> {
        let (needed, is_new) = match self.types.kinds.get(&atom).cloned() {
            Some(kind) if self.types.same_kind(&kind, found) => return None,
            Some(kind) => (format!("the kind {} for `{name}`", self.types.show_kind(&kind)), false),
            None if self.lacks_kinds(self.line) => return None,
            None => (format!("no kind for `{name}`"), true),
        };
        let mut found = format!("has {}", self.types.show_kind(found));
        if is_new {
            found +=
                ": only Kind GC, or generalising a variable that Γ and K do not have, adds to K";
        }
        Some(Dispute { name: key(name), is_new, needed, found })
    }
}
