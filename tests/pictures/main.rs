//! Pictures: what the view shows, and that each format is one that its reader accepts.

mod formats;
mod view;

use tycert::{Options, Source};
use tycert_checker::{RenderOptions, render};
use tycert_schema::Certificate;

const IDENTITY: &str = "let id = λx. x in (id 1, id true)";

/// Every character that means something in one of the formats.
const HOSTILE: &str = "let ( <&%$ ) a_b c' = (a_b, \"</script><b>&amp; \\\\ \\\" $x$ % _ # {} ~ ^ \\027[31m @ é 漢\") in \
                       ( <&%$ ) '\\\\' `A_b";

fn certificate(text: &str, is_expression: bool) -> Certificate {
    let options = Options::default().expression(is_expression);
    tycert::infer(&Source::new("a.ml", text), &options).unwrap().into_certificate()
}

fn picture(certificate: &Certificate, options: RenderOptions) -> String {
    String::from_utf8(render(certificate, &options).unwrap().into_bytes()).unwrap()
}
