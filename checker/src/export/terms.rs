//! Terms and patterns as terms of Coq, each parenthesised so that it can be an argument.
//!
//! A term is printed before its proof, so this is where a construct is declined.

use tycert_schema::{
    Calculus, Case, Form, FormId, Literal, Pattern, PatternId, Recursive, Term, TermId,
};

use super::printer::{Printer, fits};
use super::{Result, declined, layout, names};

/// The numbers of a pattern's variables, in the order of their occurrence.
struct Numbering {
    /// In the right side of an or-pattern: the numbers that they have on the left.
    given: Option<Vec<u32>>,
    used: Vec<u32>,
}

impl Numbering {
    fn next(&mut self) -> u32 {
        let position = self.used.len();
        let number = self.given.as_ref().map_or(position as u32, |given| given[position]);
        self.used.push(number);
        number
    }
}

impl Printer<'_> {
    pub fn term(&mut self, term: TermId) -> Result<String> {
        let certificate = self.certificate;
        self.node(|this| {
            Ok(match &certificate.terms[term] {
                Term::Bound(index) => format!("(Bound {index})"),
                Term::Free(atom) => format!("(Var {})", this.global(*atom)),
                Term::Literal(literal) => format!("(Const {})", this.literal(literal)?),
                Term::Abs { body, .. } => format!("(Abs {})", this.term(*body)?),
                Term::App(function, argument) => {
                    format!("(App {} {})", this.term(*function)?, this.term(*argument)?)
                }
                Term::Let { bound, body, .. } => {
                    format!("(LetIn {} {})", this.term(*bound)?, this.term(*body)?)
                }
                Term::Rec(bindings) => this.group(bindings)?,
                Term::Form(form, operands) => {
                    format!(
                        "(Form {} {})",
                        this.form(*form)?,
                        this.terms(operands.iter().copied())?
                    )
                }
                Term::Match { scrutinee, cases } => {
                    format!("(Match {} {})", this.term(*scrutinee)?, this.list(cases, Self::case)?)
                }
                Term::Function(cases) => format!("(Cases {})", this.list(cases, Self::case)?),
                Term::Try { body, cases } => {
                    format!("(Try {} {})", this.term(*body)?, this.list(cases, Self::case)?)
                }
                Term::Object(_) | Term::Send(..) => return Err(declined("objects")),
                Term::Coerce(_) => return Err(declined("coercions")),
                _ => return Err(declined("this term")),
            })
        })
    }

    fn group(&mut self, bindings: &[Recursive]) -> Result<String> {
        let certificate = self.certificate;
        // The kernel lets such a binding answer for its own component alone. The rules do not.
        let computed = |binding: &Recursive| {
            let body = &certificate.terms[binding.body];
            binding.polymorphic && !matches!(body, Term::Abs { .. } | Term::Function(_))
        };
        let mixed = bindings.len() > 1 && bindings.iter().any(computed);
        if mixed && certificate.calculus == Calculus::Ocaml {
            return Err(declined(
                "a recursive group with a polymorphic binding that is no function",
            ));
        }
        let flags = layout::list(bindings.iter().map(|binding| binding.polymorphic.to_string()));
        Ok(format!("(Rec {flags} {})", self.terms(bindings.iter().map(|binding| binding.body))?))
    }

    fn terms(&mut self, terms: impl Iterator<Item = TermId>) -> Result<String> {
        self.list(terms, |this, term| this.term(term).map(|term| layout::bare(&term)))
    }

    fn case(&mut self, case: &Case) -> Result<String> {
        let pattern = layout::bare(&self.pattern(case.pattern)?);
        let guard = match case.guard {
            Some(guard) => format!("Some {}", self.term(guard)?),
            None => "None".into(),
        };
        Ok(format!("({pattern}, {guard}, {})", layout::bare(&self.term(case.body)?)))
    }

    pub fn pattern(&mut self, pattern: PatternId) -> Result<String> {
        self.numbered(pattern, &mut Numbering { given: None, used: Vec::new() })
    }

    fn numbered(&mut self, pattern: PatternId, numbers: &mut Numbering) -> Result<String> {
        let certificate = self.certificate;
        self.node(|this| {
            Ok(match &certificate.patterns[pattern] {
                Pattern::Any => "PAny".into(),
                Pattern::Var => format!("(PVar {})", numbers.next()),
                Pattern::Literal(literal) => format!("(PConst {})", this.literal(literal)?),
                Pattern::Range(low, high) => format!("(PRange {low} {high})"),
                Pattern::Form(form, operands) => {
                    let form = this.form(*form)?;
                    let operands = this.list(operands, |this, operand| {
                        this.numbered(*operand, numbers).map(|operand| layout::bare(&operand))
                    })?;
                    format!("(PForm {form} {operands})")
                }
                Pattern::Alias(aliased) => {
                    format!("(PAlias {} {})", this.numbered(*aliased, numbers)?, numbers.next())
                }
                Pattern::Or { left, right, order } => {
                    let first = numbers.used.len();
                    let left = this.numbered(*left, numbers)?;
                    let given = order.iter().map(|on_left| numbers.used[first + *on_left as usize]);
                    let mut numbers = Numbering { given: Some(given.collect()), used: Vec::new() };
                    format!("(POr {left} {})", this.numbered(*right, &mut numbers)?)
                }
                _ => return Err(declined("this pattern")),
            })
        })
    }

    fn form(&mut self, form: FormId) -> Result<String> {
        let certificate = self.certificate;
        let data_type = |id| names::data_type(certificate, id);
        Ok(match &certificate.forms[form] {
            Form::Tuple(_) => "Tuple".into(),
            Form::If => "If".into(),
            Form::When => "When".into(),
            Form::And => "And".into(),
            Form::Or => "Or".into(),
            Form::Sequence => "Sequence".into(),
            Form::Construct(id, index) => format!("(Constructor {} {index})", data_type(*id)),
            Form::Record(id) => format!("(Constructor {} 0)", data_type(*id)),
            Form::Field(id, index) => format!("(Field {} {index})", data_type(*id)),
            Form::Update(id, fields) => {
                let fields = layout::list(fields.iter().map(u32::to_string));
                format!("(Update {} {fields})", data_type(*id))
            }
            Form::Tag(label) => format!("(Tag {})", names::label(certificate, *label)),
            Form::Get(label) => format!("(Get {})", names::label(certificate, *label)),
            Form::Structure(labels) => format!("(Structure {})", self.labels(labels)?),
            Form::Assign(id, index) => format!("(Assign {} {index})", data_type(*id)),
            Form::ConstantTag(tag) => format!("(ConstantTag {})", names::label(certificate, *tag)),
            Form::Exception(id) => format!("(Exception {})", names::exception(certificate, *id)),
            Form::LetException(id) => {
                format!("(LetException {})", names::exception(certificate, *id))
            }
            Form::Array(_) => "Array".into(),
            Form::Lazy => "Lazy".into(),
            Form::Raise => "Raise".into(),
            Form::Assert => "Assert".into(),
            Form::AssertFalse => "AssertFalse".into(),
            Form::While => "While".into(),
            Form::ForUp => "(For true)".into(),
            Form::ForDown => "(For false)".into(),
            _ => return Err(declined("this primitive form")),
        })
    }

    fn literal(&mut self, literal: &Literal) -> Result<String> {
        Ok(match literal {
            Literal::Unit => "LUnit".into(),
            Literal::Bool(value) => format!("(LBool {value})"),
            Literal::Int(value) => format!("(LInt ({value}))"),
            Literal::Int32(value) => format!("(LInt32 ({value}))"),
            Literal::Int64(value) => format!("(LInt64 ({value}))"),
            Literal::Nativeint(value) => format!("(LNativeint ({value}))"),
            Literal::Float(value) => format!("(LFloat \"{value}\")"),
            Literal::Char(code) => format!("(LChar {code})"),
            Literal::String(bytes) => {
                fits("bytes in a string", bytes.0.len())?;
                self.spend(bytes.0.len())?;
                format!("(LString {})", names::quoted(&bytes.0))
            }
            _ => return Err(declined("this literal")),
        })
    }
}
