//! The names of the rules, which the pictures set in capitals.

use tycert_schema::*;

/// The name of a step's rule. The rule for primitive forms goes by the name of the form.
pub fn rule_name(certificate: &Certificate, step: &Step) -> &'static str {
    match step.rule {
        Rule::Var(_) => "Var",
        Rule::Taut => "Taut",
        Rule::Inst(_) => "Inst",
        Rule::Gen(_) => "Gen",
        Rule::Const => "Const",
        Rule::Abs(_) => "Abs",
        Rule::App => "App",
        Rule::Let(_) => "Let",
        Rule::Rec(_) => "Rec",
        Rule::Match(_) => "Match",
        Rule::Function(_) => "Function",
        Rule::Try(_) => "Try",
        Rule::Form(_) => match certificate.terms.get(step.term) {
            Some(Term::Form(form, _)) => certificate.forms.get(*form).map_or("Form", form_name),
            _ => "Form",
        },
        Rule::Object(_) => "Object",
        Rule::Send(_) => "Send",
        Rule::Coerce(_) => "Coerce",
        Rule::KindGc(_) => "Kind GC",
        Rule::Poly(_) => "Poly",
        Rule::Mono(_) => "Mono",
        Rule::Cast(_) => "Cast",
        Rule::Structure(_) => "Struct",
        Rule::Component(..) => "Path",
        Rule::Seal(_) => "Seal",
        Rule::Functor(_) => "Functor",
        Rule::Apply(_) => "Apply",
        Rule::LetModule(_) => "LetModule",
        _ => "Unknown",
    }
}

/// The name of the rule that types a primitive form.
pub fn form_name(form: &Form) -> &'static str {
    match form {
        Form::Tuple(_) => "Tuple",
        Form::Construct(..) | Form::Exception(_) => "Constr",
        Form::Record(_) | Form::Structure(_) => "Record",
        Form::Update(..) => "Update",
        Form::Field(..) => "Field",
        Form::Assign(..) => "Assign",
        Form::Array(_) => "Array",
        Form::Lazy => "Lazy",
        Form::Raise => "Raise",
        Form::If | Form::When => "If",
        Form::And => "And",
        Form::Or => "Or",
        Form::Sequence => "Seq",
        Form::While => "While",
        Form::ForUp | Form::ForDown => "For",
        Form::Assert | Form::AssertFalse => "Assert",
        Form::LetException(_) => "LetExn",
        Form::Tag(_) | Form::ConstantTag(_) => "Tag",
        Form::Get(_) => "Get",
        Form::Labelled(_) => "Label",
        Form::Call(_) => "Call",
        Form::Unreachable => "Refute",
        _ => "Form",
    }
}

/// The name of a rule for patterns.
pub fn pattern_rule_name(rule: &PatternRule) -> &'static str {
    match rule {
        PatternRule::Any => "P-Any",
        PatternRule::Var(_) => "P-Var",
        PatternRule::Const => "P-Const",
        PatternRule::Form(_) => "P-Form",
        PatternRule::Alias(_) => "P-Alias",
        PatternRule::Or => "P-Or",
        PatternRule::Same => "P-Same",
        PatternRule::Refine(_) => "P-Refine",
        PatternRule::Cast(_) => "P-Cast",
        PatternRule::Mono(_) => "P-Mono",
        _ => "Unknown",
    }
}

/// The name of a subtyping rule.
pub fn subtyping_rule_name(rule: &SubtypingRule) -> &'static str {
    match rule {
        SubtypingRule::Equal => "Equal",
        SubtypingRule::Tconstr => "Tconstr",
        SubtypingRule::Private(_) => "Private",
        SubtypingRule::Variant(_) => "Variant",
        SubtypingRule::Object(_) => "Methods",
        SubtypingRule::Recursion => "Recursion",
        SubtypingRule::Poly { .. } => "Poly",
        SubtypingRule::InstPoly(_) => "InstPoly",
        SubtypingRule::Rewrite(..) => "Rewrite",
        _ => "Unknown",
    }
}

/// The name of a rule for equations.
pub fn equation_rule_name(rule: &EquationRule) -> &'static str {
    match rule {
        EquationRule::Reflexivity => "Refl",
        EquationRule::Hypothesis(_) => "Hyp",
        EquationRule::Symmetry => "Sym",
        EquationRule::Transitivity => "Trans",
        EquationRule::Congruence => "Cong",
        EquationRule::Decomposition(_) => "Decomp",
        EquationRule::Labels => "Labels",
        EquationRule::Entry(_) => "Entry",
        EquationRule::Recursion => "Recursion",
        _ => "Unknown",
    }
}

/// `DM` or `DM'`.
pub fn system_name(system: System) -> &'static str {
    match system {
        System::Hmx => "HM(X)",
        System::Ground => "B(T)",
        System::Dm => "DM",
        System::DmPrime => "DM'",
        _ => "an unknown system",
    }
}

/// The name of a calculus, as `--calculus` takes it.
pub fn calculus_name(calculus: Calculus) -> &'static str {
    match calculus {
        Calculus::Ocaml => "ocaml",
        Calculus::Pure => "pure",
        Calculus::Hmx => "hmx",
        _ => "unknown",
    }
}
