//! LaTeX for the package ebproof. It is ASCII but for accented letters, and pdflatex sets it.

use std::fmt::Write;

use super::{FAILURE, subscripts};
use crate::render::sheet::{Block, Cell, Line, Role, Sheet, Tone};
use crate::render::tree::{BLANK_RULE, Style, Text};

const PACKAGES: &str = r"\usepackage{amssymb,ebproof,xcolor}";

/// `\tycertfit` sets `\tycerttree` in the largest size at which it fits the line and the page.
/// No macro has a parameter, so a fragment can be pasted into a frame of beamer.
const FIT: &str = r"\ebproofset{center=false, right label template=\tycertrule\scshape\inserttext}
\def\tycertset{\sbox2{\tycerttree}}
\def\tycerttry{\ifdim\wd2>\linewidth\tycertset\else\ifdim\ht2>.9\textheight\tycertset\fi\fi}
\def\tycertfit{{\let\tycertrule\footnotesize\tycertset
  \let\tycertrule\scriptsize\small\tycerttry\footnotesize\tycerttry
  \let\tycertrule\tiny\scriptsize\tycerttry\tiny\tycerttry
  \leavevmode\box2}\par\bigskip}
";

pub fn document(sheet: &Sheet, standalone: bool) -> String {
    let mut body = format!("\\begin{{flushleft}}\n{FIT}");
    for block in &sheet.blocks {
        match block {
            // A document is as wide as its lines, and a fragment's are broken by TeX.
            Block::Paragraph(tone, lines) if standalone => {
                paragraph(&mut body, *tone, &sheet.wrapped(lines))
            }
            Block::Paragraph(tone, lines) => paragraph(&mut body, *tone, lines),
            Block::Figure(cell) => {
                body.push_str("\\def\\tycerttree{%\n");
                tree(&mut body, cell, 0);
                body.push_str("\\unskip}\\tycertfit\n");
            }
        }
    }
    body.push_str("\\end{flushleft}\n");
    let title = sheet.title.as_str();
    if !standalone {
        return format!("% {title}. It needs {PACKAGES}.\n{body}");
    }
    format!(
        "% {title}.\n{}\n{PACKAGES}\n\\begin{{document}}\n{body}\\end{{document}}\n",
        class(sheet)
    )
}

fn class(sheet: &Sheet) -> String {
    let Some(lines) = sheet.page_lines() else {
        return r"\documentclass[varwidth=15000pt,border=8pt]{standalone}".into();
    };
    let (width, height) = (6 * sheet.columns + 72, 12 * lines + 72);
    format!(
        "\\documentclass{{article}}\n\\usepackage[papersize={{{width}pt,{height}pt}},margin=36pt]{{geometry}}\n\\pagestyle{{empty}}"
    )
}

fn paragraph(out: &mut String, tone: Tone, lines: &[Line]) {
    for Line { margin, hanging, text } in lines {
        let _ = write!(out, r"\leavevmode\hangindent={}ex ", hanging.chars().count());
        if !margin.is_empty() {
            let _ = write!(out, r"\hspace*{{{}ex}}", margin.chars().count());
        }
        let _ = writeln!(out, r"{}\par", red(tone == Tone::Failure, breakable(text)));
    }
    out.push_str(if tone == Tone::Heading { "\\nopagebreak\\medskip\n" } else { "\\bigskip\n" });
}

/// Words and formulas, which TeX may break at a space, a relation or a comma.
fn breakable(text: &Text) -> String {
    let runs: Vec<_> = text.runs().collect();
    let is_prose = |run: &(Style, &str)| run.0 == Style::Prose;
    let piece = |runs: &[(Style, &str)]| match runs {
        [(Style::Prose, words)] => prose(words),
        _ => {
            let formula =
                runs.iter().fold(Text::default(), |text, &(style, run)| text.with(style, run));
            format!("${}$", math(&formula).replace(", ", r",\allowbreak "))
        }
    };
    runs.chunk_by(|a, b| is_prose(a) == is_prose(b)).map(piece).collect()
}

fn red(failed: bool, latex: String) -> String {
    if failed {
        format!(r"\textcolor[HTML]{{{}}}{{{latex}}}", FAILURE.to_uppercase())
    } else {
        latex
    }
}

fn tree(out: &mut String, cell: &Cell, indent: usize) {
    let _ = writeln!(out, r"{:indent$}\begin{{prooftree}}", "");
    statements(out, cell, indent + 2);
    let _ = writeln!(out, r"{:indent$}\end{{prooftree}}", "");
}

/// The statements that leave this cell on ebproof's stack.
fn statements(out: &mut String, cell: &Cell, indent: usize) {
    let premises = match &cell.rows[..] {
        [] => 0,
        [row] => {
            row.iter().for_each(|above| statements(out, above, indent + 2));
            row.len()
        }
        rows => {
            let _ = writeln!(out, r"{:indent$}\hypo{{\begin{{array}}[b]{{@{{}}c@{{}}}}", "");
            for (n, row) in rows.iter().enumerate() {
                out.push_str(if n > 0 { "\\\\\\noalign{\\medskip}\n" } else { "" });
                for (n, above) in row.iter().enumerate() {
                    out.push_str(if n > 0 { "\\hspace{1.5em}\n" } else { "" });
                    tree(out, above, indent + 2);
                }
            }
            let _ = writeln!(out, r"{:indent$}\end{{array}}}}", "");
            1
        }
    };
    let failed = matches!(cell.role, Role::Failed | Role::Reason);
    let conclusion = match &cell.lines[..] {
        [] => String::new(),
        [line] => math(line),
        lines => {
            let lines: Vec<_> = lines.iter().map(|line| format!("{{{}}}", math(line))).collect();
            format!(r"\begin{{array}}[b]{{@{{}}c@{{}}}}{}\end{{array}}", lines.join("\\\\\n"))
        }
    };
    let label = match cell.label.as_str() {
        BLANK_RULE => blank(BLANK_RULE),
        label => red(failed, prose(label)),
    };
    let command = match cell.role {
        Role::Step => format!(r"\infer{{{premises}}}[{label}]"),
        Role::Failed => format!(r"\infer[double]{{{premises}}}[{label}]"),
        Role::Unchecked => format!(r"\infer[dashed]{{{premises}}}[{label}]"),
        Role::Cited => format!(r"\infer[dashed]{{{premises}}}"),
        _ if premises == 0 => r"\hypo".to_owned(),
        _ => format!(r"\infer[no rule]{{{premises}}}"),
    };
    let _ = writeln!(out, "{:indent$}{command}{{{}}}", "", red(failed, conclusion));
}

fn math(text: &Text) -> String {
    let mut out = String::new();
    for (style, run) in text.runs() {
        for (low, piece) in subscripts(style, run) {
            let _ = match style {
                _ if low => write!(out, "{}_{{{piece}}}", if out.is_empty() { "{}" } else { "" }),
                Style::Symbol | Style::Relation | Style::Defined => {
                    write!(out, "{}", symbols(&piece))
                }
                Style::Code => write!(out, r"\texttt{{{}}}", verbatim(&piece)),
                Style::Keyword => write!(out, r"\textbf{{{}}}", prose(&piece)),
                Style::Variable => write!(out, r"\textit{{{}}}", prose(&piece)),
                Style::Constant => write!(out, r"\textsf{{{}}}", prose(&piece)),
                Style::Prose => write!(out, r"\textrm{{{}}}", prose(&piece)),
                Style::Blank => write!(out, "{}", blank(&piece)),
            };
        }
    }
    out
}

/// A shaded field as long as these underscores. A line would look like a bar.
fn blank(underscores: &str) -> String {
    let length = underscores.len();
    format!(r"\textcolor{{black!10}}{{\rule[-.7ex]{{{length}ex}}{{3ex}}}}")
}

/// Mathematics. TeX puts its own space around a relation and after a comma.
fn symbols(run: &str) -> String {
    let characters: Vec<_> = run.chars().collect();
    let spaced = |c: Option<&char>| c.is_some_and(|c| "⊢⊨→←⇝⇒⇓↪↦×∧∈∉≤≠:=".contains(*c));
    let mut out = String::new();
    for (n, &character) in characters.iter().enumerate() {
        let (before, after) = (characters[..n].last(), characters.get(n + 1));
        let _ = match (character, command(character)) {
            (' ', _) if spaced(before) || spaced(after) || matches!(before, Some(',' | ';')) => {
                write!(out, " ")
            }
            (' ', _) => write!(out, r"\ "),
            (_, Some(command)) => write!(out, "{command} "),
            ('<' | '>' | '|' | '-' | '+' | '*', _) => write!(out, "{{{character}}}"),
            ('{' | '}' | '#' | '_', _) => write!(out, r"\{character}"),
            _ if character.is_ascii_alphanumeric() || "()[].,;:=/?!".contains(character) => {
                write!(out, "{character}")
            }
            _ => write!(out, r"\texttt{{{}}}", verbatim(&character.to_string())),
        };
    }
    out
}

/// Words, in the font around them. What that font may lack is set as code or mathematics.
fn prose(run: &str) -> String {
    let mut out = String::new();
    let mut characters = run.chars().peekable();
    while let Some(character) = characters.next() {
        let _ = match (character, command(character)) {
            (_, Some(command)) => write!(out, "${command}$"),
            ('_', _) => write!(out, r"\_"),
            // Two of these would make a dash or a quotation mark.
            ('-' | '\'' | ',', _) if characters.peek() == Some(&character) => {
                write!(out, "{character}{{}}")
            }
            _ if is_letter(character) || " -'.,;:()/=+*?!".contains(character) => {
                write!(out, "{character}")
            }
            _ => write!(out, r"\texttt{{{}}}", verbatim(&character.to_string())),
        };
    }
    out
}

/// Text for the typewriter font, which has all of ASCII in its place, in OT1 and in T1.
fn verbatim(run: &str) -> String {
    let mut out = String::new();
    for character in run.chars() {
        let _ = match character {
            ' ' => write!(out, r"\ "),
            _ if is_letter(character) || "()+*/=.:;@".contains(character) => {
                write!(out, "{character}")
            }
            _ if character.is_ascii() => write!(out, r"{{\char{}}}", u32::from(character)),
            _ => write!(out, "{}", verbatim(&character.escape_unicode().to_string())),
        };
    }
    out
}

/// A digit, or a letter that every font of LaTeX has.
fn is_letter(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || (matches!(character, 'À'..='ÿ') && !"×÷ÐðÞþ".contains(character))
}

fn command(character: char) -> Option<&'static str> {
    Some(match character {
        'α' => r"\alpha",
        'β' => r"\beta",
        'γ' => r"\gamma",
        'δ' => r"\delta",
        'ε' => r"\varepsilon",
        'ζ' => r"\zeta",
        'η' => r"\eta",
        'θ' => r"\theta",
        'λ' => r"\lambda",
        'π' => r"\pi",
        'ρ' => r"\rho",
        'σ' => r"\sigma",
        'τ' => r"\tau",
        'ω' => r"\omega",
        'Γ' => r"\Gamma",
        'Σ' => r"\Sigma",
        'Δ' => r"\Delta",
        '⊢' => r"\vdash",
        '⊨' => r"\vDash",
        '⊩' => r"\Vdash",
        '→' => r"\to",
        '←' => r"\leftarrow",
        '⇝' => r"\rightsquigarrow",
        '⇒' => r"\Rightarrow",
        '⇓' => r"\Downarrow",
        '↪' => r"\hookrightarrow",
        '↦' => r"\mapsto",
        '↺' => r"{\circlearrowleft}",
        '×' => r"\times",
        '∧' => r"\wedge",
        '∀' => r"\forall",
        '∃' => r"\exists",
        '∈' => r"\in",
        '∉' => r"\notin",
        '∅' => r"\emptyset",
        '≠' => r"\neq",
        '≤' => r"\leq",
        '▷' => r"{\triangleright}",
        '•' => r"{\bullet}",
        '□' => r"\square",
        '⟨' => r"\langle",
        '⟩' => r"\rangle",
        '…' => r"{\ldots}",
        '⋮' => r"\vdots",
        '✗' => r"\boxtimes",
        _ => return None,
    })
}
