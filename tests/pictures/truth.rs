//! A picture of failure is true: a step is marked just when it is no correct use of its rule.
//!
//! The judge here shares nothing with the kernel. It reads the words of the picture, as a
//! student would, for a language small enough that its rules fit on a page.

use std::collections::HashMap;

use fastrand::Rng;
use tycert::{Options, Source};
use tycert_checker::{Format, RenderOptions, render_attempt};

use crate::page_data::{Proof, Shown};

#[derive(Clone, Debug, PartialEq)]
struct Type(String, Vec<Type>);

fn named(name: &str) -> Type {
    Type(name.into(), Vec::new())
}

fn parse(text: &str) -> Type {
    fn arrow(words: &mut Vec<&str>) -> Type {
        let mut parts = vec![applied(words)];
        while words.pop_if(|word| *word == "×").is_some() {
            parts.push(applied(words));
        }
        let from = if parts.len() == 1 { parts.remove(0) } else { Type("×".into(), parts) };
        match words.pop_if(|word| *word == "→") {
            Some(_) => Type("→".into(), vec![from, arrow(words)]),
            None => from,
        }
    }
    fn applied(words: &mut Vec<&str>) -> Type {
        let mut ty = match words.pop().unwrap() {
            "(" => (arrow(words), words.pop()).0,
            name => named(name),
        };
        while let Some(head) = words.pop_if(|word| ["list", "option"].contains(word)) {
            ty = Type(head.into(), vec![ty]);
        }
        ty
    }
    let spaced = text.replace('(', "( ").replace(')', " )");
    arrow(&mut spaced.split(' ').rev().collect())
}

fn scheme(text: &str) -> (Vec<&str>, Type) {
    match text.strip_prefix('∀').and_then(|rest| rest.split_once(". ")) {
        Some((quantifiers, body)) => (quantifiers.split(' ').collect(), parse(body)),
        None => (Vec::new(), parse(text)),
    }
}

impl Type {
    /// Whether this, with `variables` replaced as `known` says or comes to say, is the other.
    fn matches(&self, other: &Self, variables: &[&str], known: &mut HashMap<String, Self>) -> bool {
        if variables.contains(&&*self.0) {
            return known.entry(self.0.clone()).or_insert_with(|| other.clone()) == other;
        }
        let mut parts = self.1.iter().zip(&other.1);
        self.0 == other.0
            && self.1.len() == other.1.len()
            && parts.all(|(a, b)| a.matches(b, variables, known))
    }

    fn mentions(&self, name: &str) -> bool {
        self.0 == name || self.1.iter().any(|part| part.mentions(name))
    }
}

fn literal(text: &str) -> Type {
    named(match text {
        "true" | "false" => "bool",
        _ if text.starts_with('"') => "string",
        _ if text.contains('.') => "float",
        _ => "int",
    })
}

/// Whether the variables that a step generalises are free in no scheme of its context.
fn generalises_soundly(proof: &Proof, step: &Shown) -> bool {
    let lists = step.conditions.iter().filter_map(|it| it.strip_prefix("generalise "));
    lists.flat_map(|list| list.split(", ")).all(|variable| {
        let mut schemes = proof.context(&step.context).into_iter().map(|(_, text)| scheme(text));
        schemes.all(|(bound, body)| bound.contains(&variable) || !body.mentions(variable))
    })
}

fn is_correct(proof: &Proof, step: &Shown) -> bool {
    let premises = &proof.steps[step.premises.clone()];
    let (ty, above) = (parse(&step.ty), Vec::from_iter(premises.iter().map(|it| parse(&it.ty))));
    let arrow = |from: &Type, to: &Type| Type("→".into(), vec![from.clone(), to.clone()]);
    let innermost = |premise: &Shown| scheme(proof.context(&premise.context)[0].1);
    let subject = step.subject.strip_prefix("pat ").unwrap_or(&step.subject);
    let cases = |all: &[Type], matched: &dyn Fn(&Type) -> bool, result: &Type| {
        all.chunks(2).all(|case| case[0] == all[0] && matched(&case[0]) && case[1] == *result)
    };
    let follows = match (&*step.rule, &above[..]) {
        ("Const" | "P-Const", []) => ty == literal(subject),
        ("P-Any" | "P-Var", []) => true,
        ("Var", []) => {
            let context = proof.context(&step.context);
            let (bound, body) =
                scheme(context.iter().find(|(name, _)| *name == subject).unwrap().1);
            let pairs = step
                .conditions
                .iter()
                .flat_map(|it| it.split(", "))
                .filter_map(|it| it.split_once(" := "));
            let mut known: HashMap<_, _> =
                pairs.map(|(name, ty)| (name.to_owned(), parse(ty))).collect();
            assert!(
                known.values().all(|ty| bound.iter().all(|name| !ty.mentions(name))),
                "names are not apart"
            );
            known.len() == bound.len() && body.matches(&ty, &bound, &mut known)
        }
        ("Abs", [body]) => ty == arrow(&innermost(&premises[0]).1, body),
        ("Rec", [body]) => ty == *body && ty == innermost(&premises[0]).1,
        ("App", [function, argument]) => *function == arrow(argument, &ty),
        ("If", [condition, yes, no]) => *condition == named("bool") && *yes == ty && *no == ty,
        ("Let", [bound, body]) => {
            let (variables, claimed) = innermost(&premises[1]);
            claimed.matches(bound, &variables, &mut HashMap::new()) && *body == ty
        }
        ("Function", all) => ty.0 == "→" && cases(all, &|it| *it == ty.1[0], &ty.1[1]),
        ("Match", [scrutinee, all @ ..]) => {
            let general = step.conditions.first().and_then(|it| it.strip_prefix("generalise "));
            let general: Vec<_> = general.into_iter().flat_map(|list| list.split(", ")).collect();
            cases(all, &|it| scrutinee.matches(it, &general, &mut HashMap::new()), &ty)
        }
        ("Tuple", parts) => ty == Type("×".into(), parts.into()),
        ("Constr" | "P-Form", []) => ty.0 == if subject == "[]" { "list" } else { "option" },
        ("Constr" | "P-Form", [part]) => ty == Type("option".into(), vec![part.clone()]),
        ("P-Form", parts) if is_tuple(subject) => ty == Type("×".into(), parts.into()),
        ("Constr" | "P-Form", [head, tail]) => {
            ty == *tail && ty == Type("list".into(), vec![head.clone()])
        }
        (rule, _) => panic!("the judge knows no rule {rule} with {} premises", above.len()),
    };
    follows && generalises_soundly(proof, step)
}

/// Whether a pattern of two parts is a pair, and not a list.
fn is_tuple(pattern: &str) -> bool {
    let mut depth = 0;
    let mut depths = pattern.chars().map(|it| {
        depth += i32::from(it == '(') - i32::from(it == ')');
        depth
    });
    pattern.starts_with('(')
        && depths.position(|depth| depth == 0) == Some(pattern.chars().count() - 1)
}

fn pattern(rng: &mut Rng, scope: &mut Vec<String>, depth: u32) -> String {
    let mut part = |rng: &mut Rng| pattern(rng, scope, depth - 1);
    match rng.u32(..if depth == 0 { 5 } else { 8 }) {
        0 => "_".into(),
        1 => rng.choice(["0", "true", "\"a\""]).unwrap().into(),
        2 => rng.choice(["[]", "None"]).unwrap().into(),
        3 | 4 => {
            scope.push(format!("v{}", scope.len()));
            scope.last().unwrap().clone()
        }
        5 => format!("(Some {})", part(rng)),
        6 => format!("({} :: {})", part(rng), part(rng)),
        _ => format!("({}, {})", part(rng), part(rng)),
    }
}

/// A function to apply. OCaml would read a constructor there as taking the argument.
fn head(rng: &mut Rng, scope: &[String]) -> String {
    let library = ["succ", "not", "fst", "List.hd", "List.map", "1"].map(String::from);
    rng.choice([scope, scope, &library].concat()).unwrap()
}

fn term(rng: &mut Rng, scope: &[String], depth: u32) -> String {
    let x = format!("v{}", scope.len());
    let inner = [scope, std::slice::from_ref(&x)].concat();
    let part = |rng: &mut Rng, scope: &[String]| {
        let less = rng.u32(1..=depth.min(2));
        term(rng, scope, depth - less)
    };
    let case = |rng: &mut Rng| {
        let mut scope = scope.to_vec();
        format!("{} -> {}", pattern(rng, &mut scope, 2), part(rng, &scope))
    };
    match rng.u32(..if depth == 0 { 5 } else { 18 }) {
        0 => rng.choice(["1", "true", "1.5", "\"a\"", "[]", "None"]).unwrap().into(),
        1 => rng.choice(["succ", "not", "fst", "List.hd", "List.map"]).unwrap().into(),
        2..=4 => rng.choice(scope).map_or("0".into(), String::clone),
        5 | 6 => format!("(fun {x} -> {})", part(rng, &inner)),
        7 => format!("(({}) {})", head(rng, scope), part(rng, scope)),
        8 => format!("((fun {x} -> {}) {})", part(rng, &inner), part(rng, scope)),
        9 => format!("(let {x} = {} in {})", part(rng, scope), part(rng, &inner)),
        10 => format!("(let rec {x} = fun _u -> {} in {})", part(rng, &inner), part(rng, &inner)),
        11 => {
            format!("(if {} then {} else {})", part(rng, scope), part(rng, scope), part(rng, scope))
        }
        12 => format!("({}, Some {})", part(rng, scope), part(rng, scope)),
        13 => format!("[{}; {}; {}]", part(rng, scope), part(rng, scope), part(rng, scope)),
        14 | 15 => format!(
            "({} {} {})",
            part(rng, scope),
            rng.choice(["+", "=", "::"]).unwrap(),
            part(rng, scope)
        ),
        16 => format!("(function {} | {})", case(rng), case(rng)),
        _ => format!("(match {} with {} | {})", part(rng, scope), case(rng), case(rng)),
    }
}

#[test]
fn a_step_is_marked_just_when_it_is_wrong() {
    let (mut programs, mut marked, mut plain, mut several) = (0, 0, 0, 0);
    let options = RenderOptions::new().format(Format::Html).width(1000);
    for seed in 0.. {
        let text = term(&mut Rng::with_seed(seed), &[], 3);
        let typing = Options::default().expression(true);
        let Some(attempt) = tycert::attempt(&Source::new("-e", &text), &typing) else { continue };
        let page = String::from_utf8(render_attempt(&attempt, "", &options).unwrap().into_bytes())
            .unwrap();
        let proof = Proof::of(&page, "full");
        for step in &proof.steps {
            let place = format!("seed {seed}: {text}\nat {} : {}", step.subject, step.ty);
            assert!(!step.is_unchecked, "{place}");
            assert_eq!(step.is_marked, !is_correct(&proof, step), "{place}");
        }
        let count = proof.steps.iter().filter(|step| step.is_marked).count();
        assert!(count > 0, "seed {seed}: {text}");

        // The compact view may join failures, and loses none.
        let compact = Proof::of(&page, "compact");
        let kept = compact.steps.iter().filter(|step| step.is_marked).count();
        let is_joined =
            |step: &&Shown| ["App", "Constr", "If", "Let", "Abs"].contains(&&*step.rule);
        let apart = proof.steps.iter().filter(|step| step.is_marked && !is_joined(step)).count();
        assert!(kept >= apart.max(1) && kept <= count, "seed {seed}: {text}");

        (marked, plain, several) =
            (marked + count, plain + proof.steps.len() - count, several + usize::from(count > 1));
        programs += 1;
        if programs == 5_000 {
            break;
        }
    }
    println!("{marked} marked steps and {plain} plain; {several} programs have several marks");
    assert!(several > 500 && plain > 5 * marked);
}
