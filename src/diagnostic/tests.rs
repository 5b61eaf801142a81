use super::*;

/// A type error at the first `culprit` of `source`.
fn error_at(source: &Source, culprit: &str) -> Error {
    let start = source.text().find(culprit).unwrap();
    let span = Span::of(start..start + culprit.len());
    Diagnostic::type_error(span, "wrong").label("here").in_source(source)
}

fn shown(text: &str, culprit: &str) -> String {
    error_at(&Source::new("a.ml", text), culprit).render(false)
}

#[test]
fn a_report_has_a_place_an_underline_and_notes() {
    let source = Source::new("a.ml", "let f x =\n  x + true\n");
    let error = Diagnostic::type_error(Span::of(16..20), "expected `int`, found `bool`")
        .label("this is a `bool`")
        .secondary(Span::of(4..5), "in this function")
        .note("a note")
        .help("some help");
    let expected = "\
type error: expected `int`, found `bool`
 --> a.ml:2:7
  |
1 | let f x =
  |     - in this function
2 |   x + true
  |       ^^^^ this is a `bool`
  |
  = note: a note
  = help: some help";
    assert_eq!(error.in_source(&source).to_string(), expected);
}

#[test]
fn a_declined_construct_is_not_called_an_error() {
    let source = Source::new("a.ml", "class c");
    let shown = Diagnostic::declined(Span::of(0..5), "classes").in_source(&source).to_string();
    assert!(shown.starts_with("not supported: classes\n --> a.ml:1:1\n"), "{shown}");
}

#[test]
fn an_error_without_a_place_is_one_line() {
    assert_eq!(
        Error::unlocated(ErrorClass::Limit, "too big").to_string(),
        "limit reached: too big"
    );
}

#[test]
fn the_report_does_not_depend_on_how_the_file_was_saved() {
    let text = "(* été *)\nlet s = \"é\" ^ oops\n";
    let crlf = text.replace('\n', "\r\n");
    let utf16 = |unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{FEFF}{crlf}").encode_utf16().flat_map(unit).collect()
    };
    let files = [
        format!("\u{FEFF}{text}").into_bytes(),
        crlf.clone().into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|character| character as u8).collect(),
    ];
    let expected = shown(text, "oops");
    assert!(expected.contains("a.ml:2:15"), "{expected}");
    for bytes in files {
        let source = Source::from_bytes("a.ml", &bytes).unwrap();
        assert_eq!(error_at(&source, "oops").to_string(), expected);
    }
}

#[test]
fn the_underline_follows_tabs_and_wide_characters() {
    let shown = shown("\t\"日本\" ^ oops", "oops");
    assert!(shown.contains("a.ml:1:9"), "{shown}");
    assert!(shown.ends_with("1 |     \"日本\" ^ oops\n  |              ^^^^ here"), "{shown}");
}

#[test]
fn a_long_line_is_cut_and_keeps_its_column() {
    let padding = "x + ".repeat(20_000);
    let line = format!("{padding}oops + {padding}");
    for (culprit, place) in [("oops", "a.ml:1:80001"), (line.as_str(), "a.ml:1:1")] {
        let shown = shown(&line, culprit);
        assert!(shown.contains(place) && shown.len() < 600, "{shown}");
    }
}

#[test]
fn a_span_of_many_lines_is_folded() {
    let text = "x +\n".repeat(10_000) + "y";
    assert!(shown(&text, &text).lines().count() < 20);
    let text = format!("{0}\n{0}\n{0}", "x + ".repeat(10_000));
    assert!(shown(&text, &text).len() < 1000);
}

#[test]
fn colour_comes_only_on_request() {
    let error = error_at(&Source::new("a.ml", "oops"), "oops");
    assert!(error.render(true).contains('\u{1B}'));
    assert!(!error.render(false).contains('\u{1B}'));
}

#[test]
fn any_text_and_spans_are_shown_without_controls() {
    let alphabet: Vec<char> = "a λ日\t\u{1B}\u{9B}\u{7}\u{202E}\u{301}\r".chars().collect();
    for seed in 0..500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text: String = (0..rng.usize(..400))
            .map(|_| if rng.u8(..100) == 0 { '\n' } else { *rng.choice(&alphabet).unwrap() })
            .collect();
        let boundaries: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
        let [a, b, c, d] = [(); 4].map(|()| *rng.choice(&boundaries).unwrap());
        let error = Diagnostic::syntax(Span::of(a.min(b)..a.max(b)), &text)
            .label(&text)
            .secondary(Span::of(c.min(d)..c.max(d)), &text)
            .note(&text)
            .in_source(&Source::new(&text, &text));
        let harmless = |c: char| c == '\n' || c == '\t' || !(c.is_control() || c == '\u{202E}');
        assert!(error.to_string().chars().all(harmless), "{seed}");
    }
}
