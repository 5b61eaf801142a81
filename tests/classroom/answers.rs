//! Answers as students write them, each with its grade. `answers.txt` has them.

use tycert_checker::grade::{Exercise, Grade, Mark};
use tycert_schema::{Calculus, System};

use crate::certificate;

fn exercise(heading: &str) -> Exercise {
    let (options, program) = heading.split_once(':').unwrap();
    let has = |option| options.split(' ').any(|it| it == option);
    let system = if has("dm") { System::Dm } else { System::DmPrime };
    let calculus = if has("pure") { Calculus::Pure } else { Calculus::Ocaml };
    let def = options.split(' ').find_map(|it| it.strip_prefix("def="));
    Exercise::new(&certificate(program, calculus, system).unwrap(), def).unwrap()
}

#[test]
fn each_answer_has_its_grade() {
    let mut faults = Vec::new();
    for section in include_str!("answers.txt").split("\n== ").skip(1) {
        let (heading, answers) = section.split_once('\n').unwrap();
        let (exercise, mut answer) = (exercise(heading), String::new());
        for line in answers.lines().filter(|line| !line.is_empty()) {
            let Some(expected) = line.strip_prefix("=> ") else {
                answer += &format!("{line}\n");
                continue;
            };
            let report = exercise.grade(&answer);
            let found = match report.grade {
                Grade::Right => {
                    ["right".into()].into_iter().chain(report.notes).collect::<Vec<_>>().join("; ")
                }
                Grade::Wrong { line, reason } => format!("{line}: {reason}"),
                Grade::Unfinished { line } => format!("{line}: unfinished"),
                Grade::Declined { line, reason } => format!("{line}: declined: {reason}"),
            };
            if found != expected {
                faults.push(format!("{heading}\n{answer}=> {found}\n"));
            }
            answer.clear();
        }
        assert_eq!(answer, "", "an answer to {heading} has no grade");
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_line_of_an_unfinished_answer_has_a_mark() {
    let answer = "⊢ λx. (x + 1, true) : ? by Abs
      x : int ⊢ (x + 1, true) : int × bool by Tuple
        x : int ⊢ x + 1 : int by App
          x : int ⊢ (+) x : ? by App
            x : int ⊢ (+) : int → int → int by Var
            x : int ⊢ x : bool by Var
          x : int ⊢ 1 : int by ?
        x : int ⊢ true : bool by Const";
    let lines = exercise(": fun x -> (x + 1, true)").grade(answer).lines;
    let letter = |(_, mark): &(usize, Mark)| match mark {
        Mark::Right => 'R',
        Mark::Wrong(_) => 'W',
        Mark::Blank => '?',
        Mark::NotJudged => '-',
    };
    assert_eq!(String::from_iter(lines.iter().map(letter)), "?R-WRW?R");
}

#[test]
fn no_size_of_answer_exhausts_the_grader() {
    let identity = exercise(": fun x -> x");
    let answer = |ty: &str, rest: &str| {
        format!("⊢ λx. x : {ty} → {ty} by Abs\n x : {ty} ⊢ x : {ty} by Var\n{rest}")
    };
    let nested = |depth| format!("{}int{}", "(".repeat(depth), " list)".repeat(depth));
    assert_eq!(identity.grade(&answer(&nested(700), "")).grade, Grade::Right);
    assert!(matches!(identity.grade(&answer(&nested(100_000), "")).grade, Grade::Declined { .. }));

    let doubling: String = (0..60).map(|n| format!("T{n} = T{0} * T{0}\n", n + 1)).collect();
    assert!(matches!(identity.grade(&answer("T0", &doubling)).grade, Grade::Declined { .. }));
    assert!(matches!(
        identity.grade(&answer("T0", "T0 = T0 * T0")).grade,
        Grade::Wrong { line: 3, .. }
    ));

    let detours: String = (0..1500).map(|n| format!("{:n$}⊢ 1 : int by Inst\n", "")).collect();
    let tall = format!("{detours}{:1500}⊢ 1 : int by Const", "");
    assert_eq!(exercise("dm: 1").grade(&tall).grade, Grade::Right);
}

#[test]
fn no_damage_to_an_answer_makes_the_grader_panic() {
    let mut rng = fastrand::Rng::with_seed(0);
    for section in include_str!("answers.txt").split("\n== ").skip(1) {
        let (heading, answers) = section.split_once('\n').unwrap();
        let exercise = exercise(heading);
        for answer in answers.split("\n=> ").filter_map(|it| it.split_once('\n')).map(|it| it.1) {
            let mut characters: Vec<_> = answer.chars().collect();
            for _ in 0..8.min(characters.len() / 2) {
                let [a, b] = [0; 2].map(|_| rng.usize(..characters.len()));
                if rng.bool() {
                    characters[a] = characters[b]
                } else {
                    _ = characters.remove(a)
                }
                let report = exercise.grade(&String::from_iter(&characters));
                let is_right = report.lines.iter().all(|(_, mark)| *mark == Mark::Right);
                assert!(is_right || report.grade != Grade::Right);
            }
        }
    }
}
